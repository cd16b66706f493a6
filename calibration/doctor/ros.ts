import { messageOf } from '../../common/errors.js';
import { shellWord } from '../../common/process/shell.js';
import { bridgeAddress } from '../../drivers/ros/address.js';
import { DRIVES_ON, refusalFor } from '../../drivers/ros/body.js';
import { allowReversing, REVERSING_LIMIT } from '../../drivers/ros/reversing.js';
import type { RosSettings } from '../../drivers/ros/section.js';
import { surveyBridge, type Finding } from '../../drivers/ros/survey.js';
import { shortType } from '../../drivers/ros/topics.js';
import { loadCalibration } from '../calibration-file.js';
import { failed, passed, warned, type Check } from './check.js';
import { checkRanges } from './own-body.js';

/** The least rate of messages. With fewer, one late message pauses a run. */
const FEWEST_PER_S = 4;
const ZEROS = 'If it gives 0 for open space, as a TurtleBot 3 does, see `ranger.zeroIsClear` in docs/robots/ros.md.';

export async function checkRos(ros: RosSettings): Promise<Check[]> {
  const ping = `ping -c 5 ${shellWord(bridgeAddress(ros.url).url.hostname.replace(/[[\]]/g, ''))}`;
  try {
    const { shown, topics, findings, limitsReversing } = await surveyBridge(ros);
    const list = topics.map((topic) => `${topic.name} (${shortType(topic)})`).join(', ');
    const reversing = limitsReversing ? [warned('reversing', REVERSING_LIMIT, allowReversing(ros.namespace))] : [];
    return [passed('rosbridge', shown), passed('topics', list || 'none'), ...findings.map(judge), ...reversing];
  } catch (error) {
    return [failed('rosbridge', messageOf(error), ping)];
  }
}

function judge({ role, topic, works, text, perSecond = Infinity, notices = [], scans = [] }: Finding): Check {
  if (!topic) return failed(role, text, 'ros2 topic list -t');
  const look = `ros2 topic ${role === 'drive' ? 'info' : 'hz'} ${shellWord(topic.name)}`;
  if (!works) return failed(role, text, look);
  const check =
    role === 'ranges'
      ? checkRanges(text, scans, `ros2 topic echo --once ${shellWord(topic.name)}`)
      : passed(role, text);
  if (check.status === 'failed') return { ...check, detail: `${check.detail} ${ZEROS}` };
  if (check.status !== 'ok') return check;
  if (notices.length > 0) return warned(role, `${text}. ${notices.join(' ')}`, look);
  if (perSecond >= FEWEST_PER_S) return check;
  const advice = role === 'camera' ? 'Use a smaller or compressed picture, or better Wi-Fi' : 'Check the Wi-Fi';
  return warned(role, `${text}. That is so slow that runs will pause. ${advice}.`, look);
}

export async function checkTimeout(ros: RosSettings, calibrationPath: string, robotFlag: string): Promise<Check> {
  const timeoutMs = (await loadCalibration(calibrationPath).catch(() => undefined))?.timeoutMs;
  if (typeof timeoutMs === 'number') return passed('time-out', `It stands still ${timeoutMs} ms after a command.`);
  const fix = `reentry calibrate timeout ${robotFlag}`;
  return ros.driveWithoutTimeout
    ? warned('time-out', `${DRIVES_ON} The robot file accepts that.`, fix)
    : failed('time-out', refusalFor(timeoutMs), fix);
}
