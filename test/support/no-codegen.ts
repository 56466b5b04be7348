import { configure } from "../../ts/codegen/generate.ts";

configure({ codegen: false });
