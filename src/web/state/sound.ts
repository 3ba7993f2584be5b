import { signal } from "@preact/signals";
import { InputError } from "../../support/errors.ts";
import type { Samples } from "../worker/run.ts";

/** The name of the buffer that is being played. */
export const playing = signal<string | undefined>(undefined);

let context: AudioContext | undefined;
let source: AudioBufferSourceNode | undefined;

export function silence(): void {
  source?.stop();
  source = undefined;
  playing.value = undefined;
}

/** At the WAV's own level, so that a filter's gain is heard; a louder signal is turned down until it does not clip. */
export function play(name: string, { tracks, like }: Samples): void {
  if (like?.format.kind !== "wav") return;
  const { rate, encoding, bits } = like.format;
  const heard = tracks.slice(0, 2);
  let fullScale =
    encoding === "float" ? 2 ** like.fractionBits : 2 ** ((encoding === "pcm" ? bits : 16) - 1 + like.fractionBits);
  for (const track of heard)
    for (let at = 0; at < track.length; at++) fullScale = Math.max(fullScale, Math.abs(track[at]));

  silence();
  context ??= new AudioContext();
  let buffer: AudioBuffer;
  try {
    buffer = context.createBuffer(heard.length, heard[0].length, rate);
  } catch {
    throw new InputError(`this browser cannot play ${name} at ${rate} Hz`, "download it instead");
  }
  for (const [channel, track] of heard.entries()) {
    const data = buffer.getChannelData(channel);
    for (let at = 0; at < track.length; at++) data[at] = track[at] / fullScale;
  }
  const started = new AudioBufferSourceNode(context, { buffer });
  started.addEventListener("ended", () => source === started && silence());
  started.connect(context.destination);
  started.start();
  source = started;
  playing.value = name;
}
