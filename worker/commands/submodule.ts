export { addSubmodule, type AddSubmoduleOptions } from './submodule/add.ts';
export { deinitSubmodules, type DeinitSubmodulesOptions } from './submodule/deinit.ts';
export { listSubmodules, type SubmoduleInfo } from './submodule/list.ts';
export { initSubmodules, syncSubmodules } from './submodule/register.ts';
export type {
  NestedSubmoduleOptions,
  SubmoduleEvent,
  SubmoduleOptions,
  SubmoduleOutcome,
} from './submodule/scope.ts';
export { updateSubmodules, type UpdateSubmodulesOptions } from './submodule/update.ts';
