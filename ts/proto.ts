// The entry `zigjson/proto`: the proto3 JSON mapping, for protobuf-es messages.

export { type ProtoOptions, protoType } from "./proto/proto-type.ts";
