import elkApi, { type ELK, type ElkNode, type ElkPoint, type LayoutOptions } from "elkjs/lib/elk-api.js";
import type { Net, Schematic, Vertex } from "../../worker/schematic.ts";

/** Places a schematic's parts and routes its wires, by ELK's layered algorithm in a worker of its own. */

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Placement extends Size {
  /** In the order of the schematic's vertices, and of its nets. */
  readonly boxes: readonly (Size & ElkPoint)[];
  readonly routes: readonly {
    readonly points: readonly ElkPoint[];
    readonly forks: readonly ElkPoint[];
    readonly label: ElkPoint | undefined;
  }[];
}

export const gateSize = { width: 52, height: 42 } as const;

/** The height of each input pin. A multiplexer's third is its select. */
export function pinsOf({ kind, inverted = [] }: Vertex): number[] {
  return kind === "output" ? [8] : kind === "mux" ? [10, 22, 33] : [11, 23].slice(0, inverted.length);
}

export function netLabel({ nodes }: Net): string {
  return nodes.length === 1 ? "1 bit" : `${nodes.length} bits`;
}

let engine: { readonly elk: ELK; readonly worker: Worker; isBusy: boolean } | undefined;

/** The worker is 1.6 MB, so it is fetched only now. One that is still busy has a drawing that nobody waits for. */
function laidOut(graph: ElkNode): Promise<ElkNode> {
  if (engine?.isBusy) engine.worker.terminate();
  if (engine === undefined || engine.isBusy) {
    const worker = new Worker(LAYOUT_WORKER_PATH);
    engine = {
      elk: new elkApi.default({ workerFactory: () => worker, algorithms: ["layered"] }),
      worker,
      isBusy: false,
    };
  }
  const own = engine;
  own.isBusy = true;
  return new Promise((resolve, reject) => {
    own.worker.onerror = reject;
    own.elk.layout(graph).then((placed) => {
      own.isBusy = false;
      resolve(placed);
    }, reject);
  });
}

function childOf(vertex: Vertex, size: Size, hasPins: boolean): ElkNode {
  const { id, kind } = vertex;
  const layer = kind === "input" ? "FIRST" : kind === "output" ? "LAST" : "NONE";
  if (!hasPins) return { id, ...size, layoutOptions: { "elk.layered.layering.layerConstraint": layer } };
  const port = (name: string, x: number, y: number): ElkNode => ({
    id: `${id} ${name}`,
    ...{ x, y, width: 0, height: 0 },
    layoutOptions: { "elk.port.side": x === 0 ? "WEST" : "EAST" },
  });
  return {
    id,
    ...size,
    ports: [
      ...pinsOf(vertex).map((y, pin) => port(String(pin), 0, y)),
      port("out", size.width, kind === "input" ? 8 : 17),
    ],
    layoutOptions: { "elk.portConstraints": "FIXED_POS" },
  };
}

async function placedWith(
  options: LayoutOptions,
  { shows, vertices, nets }: Schematic,
  sizes: readonly Size[],
): Promise<Placement> {
  const hasPins = shows === "gates";
  const {
    width = 0,
    height = 0,
    children = [],
    edges = [],
  } = await laidOut({
    id: "schematic",
    layoutOptions: {
      "elk.algorithm": "layered",
      "elk.direction": "RIGHT",
      "elk.edgeRouting": "ORTHOGONAL",
      "elk.layered.thoroughness": vertices.length > 150 ? "1" : "7",
      "elk.spacing.nodeNode": hasPins ? "6" : "20",
      "elk.spacing.edgeEdge": hasPins ? "5" : "12",
      "elk.spacing.edgeNode": hasPins ? "5" : "12",
      "elk.layered.spacing.nodeNodeBetweenLayers": "10",
      "elk.layered.spacing.edgeEdgeBetweenLayers": hasPins ? "5" : "10",
      "elk.layered.spacing.edgeNodeBetweenLayers": hasPins ? "6" : "12",
      ...options,
    },
    children: vertices.map((vertex, index) => childOf(vertex, sizes[index], hasPins)),
    edges: nets.map((net, index) => ({
      id: `net ${index}`,
      sources: [hasPins ? `${net.from} out` : net.from],
      targets: [hasPins ? `${net.to} ${net.pin}` : net.to],
      labels: hasPins ? [] : [{ text: netLabel(net), width: 5.6 * netLabel(net).length, height: 11 }],
    })),
  });
  return {
    width,
    height,
    boxes: children.map(({ x = 0, y = 0 }, index) => ({ x, y, ...sizes[index] })),
    routes: edges.map(({ sections = [], junctionPoints = [], labels: [label] = [] }) => ({
      points: sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]),
      forks: junctionPoints,
      label: label && { x: label.x ?? 0, y: label.y ?? 0 },
    })),
  };
}

/** Gates face right. Network simplex packs them closest, but is too slow for many. */
function arrangementsOf({ shows, vertices }: Schematic, frame: Size): LayoutOptions[] {
  const placing = (strategy: string): LayoutOptions => ({ "elk.layered.nodePlacement.strategy": strategy });
  if (shows === "gates") return [placing(vertices.length > 150 ? "SIMPLE" : "NETWORK_SIMPLEX")];
  const wrapped = {
    "elk.layered.wrapping.strategy": "MULTI_EDGE",
    "elk.aspectRatio": String(frame.width / frame.height),
  };
  const directions: LayoutOptions[] = [{}, { "elk.direction": "DOWN" }, wrapped];
  return directions.map((each) => ({ ...placing("NETWORK_SIMPLEX"), ...each }));
}

/** When it wraps a diagram, ELK sometimes leaves a wire unfinished, which shows as a slanting piece. */
function isRouted({ routes }: Placement): boolean {
  const slants = (from: ElkPoint, to: ElkPoint): boolean =>
    Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > 1;
  return routes.every(({ points }) => points.slice(1).every((point, at) => !slants(points[at], point)));
}

/** A block diagram runs across, down, or across in several lines. A later one is taken only if it is much the larger. */
export async function placementOf(schematic: Schematic, sizes: readonly Size[], frame: Size): Promise<Placement> {
  const scaleOf = ({ width, height }: Size): number => Math.min(1.3, frame.width / width, frame.height / height);
  const placements = [];
  for (const options of arrangementsOf(schematic, frame)) placements.push(await placedWith(options, schematic, sizes));
  return placements.reduce((best, next) => (isRouted(next) && scaleOf(next) > 1.2 * scaleOf(best) ? next : best));
}
