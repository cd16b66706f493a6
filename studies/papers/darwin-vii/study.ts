/** Darwin VII beside Krichmar and Edelman (2002), and against this project's own goals and controls. */
import { CONDITIONING_PART } from './conditioning.js';
import { PERCEPTION_PART } from './perception.js';
import { SECOND_ORDER_PART } from './second-order.js';
import type { Study } from '../../study.js';

const PARTS = [PERCEPTION_PART, CONDITIONING_PART, SECOND_ORDER_PART];

export const DARWIN_VII_STUDY: Study = {
  title: 'Darwin VII beside Krichmar and Edelman (2002), in ordinary rooms',
  subjects: 7,
  conditions: PARTS.flatMap(({ conditions }) => conditions),
  analyse(data) {
    const found = PARTS.map((part) => part.analyse(data));
    return { claims: found.flatMap(({ claims }) => claims), figures: found.flatMap(({ figures }) => figures) };
  },
};
