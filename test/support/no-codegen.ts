import { configure } from "../../ts/base/dynamic-code.ts";

configure({ codegen: false });
