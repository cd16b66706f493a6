// AssemblyScript, compiled into one module with brain/kernels, whose index explains the arguments.
// Arrays hold single precision, and all arithmetic is double. test/simulator/kernels.test.ts has it in plain TypeScript.
export { castRays, coverFigure } from './interior';
export { addMotor, addScaled, digitise } from './sound';
export { develop, expose, smearRows, sumChannels } from './webcam';
