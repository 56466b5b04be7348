;; Copies code units between linear memory and strings. The string builtins work on arrays of the garbage-collected
;; heap, which Zig cannot name, so this is a module of its own. Each function takes from 1 to 16,384 units.
(module
  (type $units (array (mut i16)))
  (import "wasm:js-string" "fromCharCodeArray"
    (func $stringOf (param (ref null $units) i32 i32) (result (ref extern))))
  (import "wasm:js-string" "intoCharCodeArray"
    (func $copyString (param externref (ref null $units) i32) (result i32)))
  (import "core" "memory" (memory 0))
  (global $scratch (ref $units) (array.new_default $units (i32.const 16384)))

  (func (export "readBytes") (param $from i32) (param $count i32) (result externref)
    (local $at i32)
    (loop $next
      (array.set $units (global.get $scratch) (local.get $at) (i32.load8_u (i32.add (local.get $from) (local.get $at))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $count))))
    (call $stringOf (global.get $scratch) (i32.const 0) (local.get $count)))

  (func (export "readUnits") (param $from i32) (param $count i32) (result externref)
    (local $at i32) (local $scratch (ref $units))
    (local.set $scratch (global.get $scratch))
    (loop $next
      (array.set $units (local.get $scratch) (local.get $at) (i32.load16_u (local.get $from)))
      (local.set $from (i32.add (local.get $from) (i32.const 2)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $count))))
    (call $stringOf (local.get $scratch) (i32.const 0) (local.get $count)))

  ;; Eight at a time, so up to seven stale units follow the text.
  (func (export "writeUnits") (param $text externref) (param $to i32)
    (local $at i32) (local $count i32) (local $scratch (ref $units))
    (local.set $scratch (global.get $scratch))
    (local.set $count (call $copyString (local.get $text) (local.get $scratch) (i32.const 0)))
    (loop $next
      (i32.store16 offset=0 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 0))))
      (i32.store16 offset=2 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 1))))
      (i32.store16 offset=4 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 2))))
      (i32.store16 offset=6 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 3))))
      (i32.store16 offset=8 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 4))))
      (i32.store16 offset=10 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 5))))
      (i32.store16 offset=12 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 6))))
      (i32.store16 offset=14 (local.get $to) (array.get_u $units (local.get $scratch) (i32.add (local.get $at) (i32.const 7))))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $count))))))
