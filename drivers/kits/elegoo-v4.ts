/**
 * The ELEGOO Smart Robot Car Kit V4.0, with either of its two shields. The sources are Elegoo's own:
 *
 * - github.com/elegooofficial/ELEGOO-Smart-Robot-Car-Kit-V4.0 at 096094e, for the DRV8835 shield's schematic
 *   (SmartRobot-Shield.pdf), its sketch (DeviceDriverSet_xxx0.*, ApplicationFunctionSet_xxx0.*) and the camera's
 *   (app_httpd.cpp, CameraWebServer_AP.cpp).
 * - The pin map in the README of github.com/elegooofficial/ELEGOO-Smart-Robot-Car-Kit-V4.0-New at 51f7221, and the
 *   TB6612 sketches in the tutorial of 2023.02.01, for the TB6612 shield.
 */
import type { Kit } from './kit.js';

function elegooWith(wheels: Kit['keys']['board']['wheels']): Kit {
  return {
    chassis: 'elegoo-v4',
    keys: {
      board: {
        model: 'uno',
        wheels,
        // The head carries the sonar and the camera. Pin 11 is a socket for a tilt servo, which the kit lacks.
        servos: { pan: 10, centrePan: true },
        sonar: { trigger: 13, echo: 12 },
        ring: 'none',
        floor: 'A1', // the middle one of three. Higher is darker: Elegoo takes 1.2 to 4.2 V for a line, and over 4.6 for no floor
        battery: 'A3',
        button: 2,
        led: 'none', // pin 4 has a WS2812, which a plain level does not light
      },
      // The camera is a Wi-Fi access point, at the ESP32's default address.
      camera: { source: 'http://192.168.4.1:81/stream' },
      microphones: 'none',
      experiment: 'binding --arena small',
      // 10 kΩ over 1.5 kΩ, behind a diode. The sketch adds 8%, and calls the battery low under 7 V.
      // Switched off, it reads USB's 4.6 V.
      battery: { dividerRatio: 8.28, minimumVolts: 7 },
    },
  };
}

export const ELEGOO_V4_TB6612: Kit = elegooWith({
  driver: 'pwm-direction',
  left: { pwm: 6, direction: 8 },
  right: { pwm: 5, direction: 7 },
  standby: 3,
});

export const ELEGOO_V4_DRV8835: Kit = elegooWith({
  driver: 'pwm-direction',
  left: { pwm: 6, direction: 7 },
  right: { pwm: 5, direction: 8, reversed: true },
});
