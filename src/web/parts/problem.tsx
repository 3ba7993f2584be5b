import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../worker/problem.ts";

export function ProblemBox({ problem, children }: { problem: Problem; children?: ComponentChildren }): VNode {
  return (
    <div class="problem" role="alert">
      <div>
        <strong>{problem.message}</strong>
        {problem.help && <p>{problem.help}</p>}
      </div>
      {children}
    </div>
  );
}
