/** Another room for the brain on show, by name or from a photograph. */
import { InputError } from '../../../common/errors.js';
import { byId, make } from '../../../dashboard/page/dom.js';
import { ROOMS } from '../../../experiments/options.js';
import { attempt, type LabClient } from '../client.js';
import { onFileChosen } from '../keep.js';
import { imageIn, pictureOf } from '../teach/picture.js';

/** As `--room PICTURE` takes it. */
const LONGEST_SIDE = 640;
const LARGEST_MEGABYTES = 50;

export function setUpRooms(client: LabClient): void {
  const room = byId('room', HTMLSelectElement);
  const other = make('option', { value: '', disabled: true });
  room.append(...ROOMS.map((name) => make('option', {}, name)), other);
  const show = (): void => {
    const name = client.shown?.recipe.options.room;
    const hasRoom = typeof name === 'string' || client.shown?.photograph !== undefined;
    other.text = client.shown?.photograph ?? 'its own';
    other.hidden = typeof name === 'string';
    room.value = typeof name === 'string' ? name : '';
    room.disabled = byId('choose-photograph', HTMLButtonElement).disabled = !hasRoom;
  };
  client.onStart(show);
  room.onchange = () => attempt(() => client.change('changeRoom', room.value).finally(show));
  onFileChosen('choose-photograph', 'photograph', (file) => usePhotograph(client, file));
}

export async function usePhotograph(client: LabClient, file: File): Promise<void> {
  if (file.size > 1e6 * LARGEST_MEGABYTES)
    throw new InputError(`${file.name} has over ${LARGEST_MEGABYTES} MB. Use a smaller picture.`);
  const image = await imageIn(file, 'Use a JPEG or a PNG');
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(scale * side)));
  const picture = pictureOf(image, image.width, image.height, make('canvas', { width, height }));
  image.close();
  await client.change('changeRoom', { name: file.name, picture });
}
