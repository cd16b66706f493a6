// AssemblyScript, compiled to WebAssembly SIMD. Arguments of type `usize` are addresses that brain/engine/heap.ts gave
// out. Arrays are padded to whole vectors. A list of units holds their count, and then their numbers.
// test/brain/plain holds the same equations in plain TypeScript.
export { brightness, edges, localContrast, opponency } from './senses/vision';
export { colourRatios, opponentColours } from './senses/colour';
export { fillFigures, findCores, findGround } from './senses/figure-ground';
export { suppressCrossed } from './senses/cross-orientation';
export { darkerThan, greyAndPale, keepCrowded, raiseGround, stretch } from './senses/marks';
export { raiseBytes, toBytes, toLevels } from './senses/bytes';
export { pool } from './senses/pool';
export { tuneToGrey, tuneToHue } from './senses/named-colours';
export { grey, shrink, splitColours } from './senses/retina';
export { deliver, deliverPooled, fire, fireAndList, listActive } from './rate/units';
export { deliverByStencil, fillFrame } from './rate/stencil';
export { deliverByPhase, wake } from './phase/input';
export { integratePhases } from './phase/units';
export { learnByPhase, tabulateBcm } from './phase/plasticity';
export { decay, decayMoved, markChanged, markRows } from './plasticity';
export { applyTraces, fade, learnByOja, learnByRate, tabulateChanges, tabulateLinear } from './plasticity';
export { blockVariance, filterBand } from './senses/hearing';
export { addPowers, measureLevels, strongestBins, transformBand, transformReal } from './senses/fourier';
export { sink } from './phase/scatter';
export { countHues, findPeaks, findWhite, mapMiddle, standOut, sumUp, tuneHues } from './seeker/priority';
export { colourUnits, edgeUnits, normalise, poolUnits, sampleWindow } from './seeker/window';
export { matchCategories } from './seeker/categories';
