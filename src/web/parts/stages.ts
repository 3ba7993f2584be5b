/** EX1, EX2 and so on share a colour. */
export function stageClass(stage: string): string {
  return `stage stage-${stage.replace(/\d+$/, "").toLowerCase()}`;
}
