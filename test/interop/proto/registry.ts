import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { createFileRegistry, type FileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** Compiles the files in `schemas/` with buf. Generated code would hold the same descriptors. */
export function compileSchemas(): FileRegistry {
  const buf = createRequire(import.meta.url).resolve("@bufbuild/buf/bin/buf");
  // From the root of the project, since the benchmark runs a bundled copy of this file.
  const folder = "test/interop/proto/schemas";
  const descriptors = execFileSync(process.execPath, [buf, "build", "--as-file-descriptor-set", "-o", "-", folder]);
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptors));
}
