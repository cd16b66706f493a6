/** The browser's camera and microphone, as samples for the worker. */
import { Fault, messageOf } from '../../../common/errors.js';
import { make } from '../../../dashboard/page/dom.js';
import { FRAME, SENSOR } from '../../../drivers/camera/frame-format.js';
import type { Calls } from '../../messages.js';
import { pictureOf } from './picture.js';

type Samples = Parameters<Calls['sense']>[0];

/** A cycle's worth. */
const SOUND_SECONDS = 0.1;
/** Each of these would take a steady tone for noise. */
const RAW_SOUND = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

/** By the names that getUserMedia gives its errors (W3C Media Capture and Streams). */
const TROUBLES: Readonly<Partial<Record<string, string>>> = {
  NotAllowedError: "was not allowed. Allow it beside the page's address, and try again",
  NotFoundError: 'was not found. Plug one in',
  NotReadableError: 'is in use. Close the program that has it',
  // A page from plain http has no mediaDevices at all.
  TypeError: 'is closed to a page that came over plain http. Open it over https, or as a file',
};

/** Chromium gives this refusal the same name as the user's own. */
const BY_THE_SYSTEM = "is closed to this browser. Allow it in the computer's own privacy settings";

async function open(device: string, otherwise: string, wanted: MediaStreamConstraints): Promise<MediaStream> {
  try {
    return await navigator.mediaDevices.getUserMedia(wanted);
  } catch (error) {
    const known = messageOf(error).includes('denied by system') ? BY_THE_SYSTEM : TROUBLES[(error as Error).name];
    const trouble = known ?? `cannot be opened: ${messageOf(error)}`;
    throw new Fault(`The ${device} ${trouble}. ${otherwise}.`);
  }
}

/** Returns the way to close them. Without a microphone it goes on, and tells `warn` why. */
export async function openSenses(
  listen: boolean,
  deliver: (samples: Samples) => void,
  warn: (text: string) => void,
): Promise<() => void> {
  const camera = await open('camera', 'Or use the simulated one', { video: { ...SENSOR, facingMode: 'user' } });
  const ear = listen ? await openEar().catch((error: unknown) => warn(messageOf(error))) : undefined;
  const video = make('video', { srcObject: camera, muted: true, playsInline: true });
  const canvas = make('canvas', { width: FRAME.width, height: FRAME.height });
  const [track] = camera.getVideoTracks();
  video.play().catch(() => undefined); // the worker says so if no frame comes
  const timer = setInterval(() => {
    // A video whose camera is unplugged goes on showing its last frame.
    if (video.readyState < video.HAVE_CURRENT_DATA || track.readyState !== 'live' || track.muted) return;
    deliver({ picture: pictureOf(video, video.videoWidth, video.videoHeight, canvas), sound: ear?.hear() });
  }, 1000 / FRAME.perSecond);
  return () => {
    clearInterval(timer);
    track.stop();
    ear?.close();
  };
}

/** An analyser mixes any number of channels into one. */
async function openEar(): Promise<{ hear(): Samples['sound']; close(): void }> {
  const stream = await open('microphone', 'The key still rewards', { audio: RAW_SOUND });
  const context = new AudioContext();
  const length = Math.round(SOUND_SECONDS * context.sampleRate);
  const analyser = new AnalyserNode(context, { fftSize: 2 ** Math.ceil(Math.log2(length)) });
  const newest = new Float32Array(analyser.fftSize);
  const source = context.createMediaStreamSource(stream);
  source.connect(analyser);
  return {
    hear() {
      analyser.getFloatTimeDomainData(newest);
      return { sampleRateHz: context.sampleRate, samples: newest.slice(-length) };
    },
    close() {
      source.disconnect();
      for (const track of stream.getTracks()) track.stop();
      void context.close();
    },
  };
}
