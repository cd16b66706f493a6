/** The check of a camera that runs its own Wi-Fi. It reads this computer's routes, and sends nothing. */
import { readFile } from 'node:fs/promises';
import { shellWord } from '../../common/process/shell.js';
import { CAMERA_HOST } from '../../drivers/kits/camera-network.js';
import { passed, warned, type Check } from './check.js';

const NAME = 'camera network';
const ONLY_FOR_THE_CAMERA = 'ipv4.never-default yes ipv4.ignore-auto-dns yes ipv6.method disabled';

/** Linux writes each address as a word of hexadecimal, with its first number last. */
const dotted = (hex: string): string => Buffer.from(hex, 'hex').reverse().join('.');

/** Gives no check for any other camera, or on a system that has no table of routes. */
export async function checkCameraNetwork(source: string, table = '/proc/net/route'): Promise<Check[]> {
  if (!URL.canParse(source) || new URL(source).hostname !== CAMERA_HOST) return [];
  const text = await readFile(table, 'utf8').catch(() => undefined);
  if (text === undefined) return [];
  const routes = [...text.matchAll(/^(\S+)\s+(\w{8})\s+(\w{8})\s+\w+\s+\d+\s+\d+\s+(\d+)\s+(\w{8})/gm)]
    .map(([, card, to, via, metric, mask]) => ({
      card,
      to: dotted(to),
      via: dotted(via),
      metric: Number(metric),
      mask: dotted(mask),
    }))
    .sort((a, b) => a.metric - b.metric);
  const defaults = routes.filter(({ mask }) => mask === '0.0.0.0');
  const own = routes.find(({ to, mask }) => to === '192.168.4.0' && mask === '255.255.255.0');
  const viaCamera = defaults.find(({ via }) => via === CAMERA_HOST);
  if (viaCamera) {
    const harm = viaCamera === defaults[0] ? 'so this computer has no internet' : 'and may take over at any time';
    const name = `"$(nmcli -g GENERAL.CONNECTION device show ${shellWord(viaCamera.card)})"`;
    const detail = `The camera's Wi-Fi on ${viaCamera.card} is a default route, ${harm}. Keep it for the camera alone.`;
    const fix = `wifi=${name} && sudo nmcli connection modify "$wifi" ${ONLY_FOR_THE_CAMERA} && sudo nmcli connection up "$wifi"`;
    return [warned(NAME, detail, fix)];
  }
  if (own) return [passed(NAME, `${own.card}, for the camera alone`)];
  const detail =
    "This computer has not joined the camera's own Wi-Fi. A kit's name starts with ELEGOO-. See docs/robots/kit.md.";
  return [warned(NAME, detail, 'nmcli device wifi list')];
}
