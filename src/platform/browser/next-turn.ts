/** A turn of the event loop. `setTimeout` would wait 4 ms for it, and a whole second in a hidden tab. */
const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

export function nextTurn(): Promise<void> {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waiting.shift()?.();
  }
  channel.port2.postMessage(null);
  return new Promise((turned) => waiting.push(turned));
}
