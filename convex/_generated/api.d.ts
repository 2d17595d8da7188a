/* eslint-disable */
/**
 * Generated `api` utility.
 *
 * THIS CODE IS AUTOMATICALLY GENERATED.
 *
 * To regenerate, run `npx convex dev`.
 * @module
 */

import type * as chat from "../chat.js";
import type * as gatehouse from "../gatehouse.js";
import type * as lib_export from "../lib/export.js";
import type * as lib_feed from "../lib/feed.js";
import type * as lib_functions from "../lib/functions.js";
import type * as lib_guard from "../lib/guard.js";
import type * as lib_index from "../lib/index.js";
import type * as lib_list from "../lib/list.js";
import type * as lib_port from "../lib/port.js";
import type * as lib_tables from "../lib/tables.js";
import type * as lib_token from "../lib/token.js";
import type * as lib_trust from "../lib/trust.js";

import type {
  ApiFromModules,
  FilterApi,
  FunctionReference,
} from "convex/server";

declare const fullApi: ApiFromModules<{
  chat: typeof chat;
  gatehouse: typeof gatehouse;
  "lib/export": typeof lib_export;
  "lib/feed": typeof lib_feed;
  "lib/functions": typeof lib_functions;
  "lib/guard": typeof lib_guard;
  "lib/index": typeof lib_index;
  "lib/list": typeof lib_list;
  "lib/port": typeof lib_port;
  "lib/tables": typeof lib_tables;
  "lib/token": typeof lib_token;
  "lib/trust": typeof lib_trust;
}>;

/**
 * A utility for referencing Convex functions in your app's public API.
 *
 * Usage:
 * ```js
 * const myFunctionReference = api.myModule.myFunction;
 * ```
 */
export declare const api: FilterApi<
  typeof fullApi,
  FunctionReference<any, "public">
>;

/**
 * A utility for referencing Convex functions in your app's internal API.
 *
 * Usage:
 * ```js
 * const myFunctionReference = internal.myModule.myFunction;
 * ```
 */
export declare const internal: FilterApi<
  typeof fullApi,
  FunctionReference<any, "internal">
>;

export declare const components: {};
