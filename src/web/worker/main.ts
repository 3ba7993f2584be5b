import { expose } from "comlink";
import { attempt, type Outcome } from "./problem.ts";
import { Service } from "./service.ts";

const service = new Service();

function call(method: keyof Service, ...parameters: unknown[]): Promise<Outcome<unknown>> {
  return attempt(() => Reflect.apply(service[method], service, parameters));
}

export type Call = typeof call;

expose(call);
