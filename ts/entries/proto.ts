// The entry `zigjson/proto`: the proto3 JSON mapping, for protobuf-es messages.

export { type ProtoOptions, protoType } from "../interop/proto/proto-type.ts";
