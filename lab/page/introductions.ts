/** What to look at, in each experiment. Its question and its stimulus stand above, so these do not repeat them. */
const AMONG_BLOCKS = 'The robot roams, and grips the blocks that it finds.';

export const NO_SUCH_THING =
  'This brain knows a real thing, and the arena has only drawn ones, so the robot should drive up to none of them. To show it your thing again, open Teach.';

export const INTRODUCTIONS: Readonly<Partial<Record<string, string>>> = {
  binding:
    'The robot drives from wall to wall. In training, a tone sounds from the target once it is half-way across, and draws it there. See whether it comes to head for the target before the tone. In the brain, each dot is a unit, and dots of one colour fire together. Set the speed to max to reach the answer sooner.',
  teaching:
    'The robot stands still, while a teacher holds up a card and rewards it. Watch S, the value system: at first only the reward rouses it, and if the brain learns, the card does. To be the teacher yourself, open Teach.',
  lesson:
    'The robot looks round a room. Then a hand holds up a thing, turns it, and rewards it. Watch the ring on the picture: it is where the brain thinks the thing is. To teach it a thing of your own, open Teach.',
  follow:
    'Unless it has been taught in this room already, the robot first has a lesson of half a minute. Then it looks for its thing among others. The ring on the picture is where it thinks the thing is, and it turns that way.',
  'three-units':
    'Each unit fires once in every beat, early or late, and each line in the first chart shows when. Lines that move together are in step. Start it again with the links back cut, and compare.',
  categorization: `${AMONG_BLOCKS} Watch IT in the brain, and see whether the same dots come to light up for each kind of block.`,
  conditioning: `${AMONG_BLOCKS} At first it must taste each one. See whether it comes to back away from the bad ones sooner. In the brain, Mapp says "take it" and Mave says "leave it".`,
  'second-order': `${AMONG_BLOCKS} It first learns one cue from the taste. Then a second cue joins the first, and at last it must choose by the second alone. In the brain, Mapp says "take it" and Mave says "leave it".`,
  invariance:
    'Nothing drives here. The brain watches blocks glide nearer and away, and is then tested on single views. The charts fill in after that test.',
  contours:
    'Each unit under a bar fires again and again, and all start out of step. Links between neighbours can pull them into step, which marks the two bars as one line. In the first chart, watch for upright stripes, and for the orange rows of the gap, which get no light of their own.',
  segmentation:
    'In the first chart, each row is a unit and each dot a spike. See whether dots of one colour line up above each other, at other moments than the other colour. The chemical acetylcholine decides how unlike two colours must be to count as two: try the levels 0.4 and 0.8.',
  blocking:
    'A red light comes before food, and the robot learns to drive toward it. Then a tone joins the light. The food is no surprise by now, so there is little left to learn: see how far the tone alone moves the robot. Last, the light comes with no food, and the lesson fades. The whole experiment is the script examples/blocking.',
  'water-maze':
    'The robot looks for a platform that it cannot see, as a rat does in a pool. When it comes upon it, it is rewarded, and learns how the walls look from there. Set the speed to max, and see whether its way grows shorter from trial to trial. The whole experiment is the script examples/water-maze.',
};
