# A car whose motors hang on a Raspberry Pi. docs/robots/pi-car.md describes it.
body: ./body.mjs
camera: { source: rpicam } # or a webcam, such as /dev/video0
microphones: none
wheels: { bursts: true } # leave this out if the motors can crawl
