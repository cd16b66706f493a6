import { MAIN, ROBOT_FILE } from './layout.js';

export interface UnitSettings {
  readonly user: string;
  /** Those of `DEVICE_GROUPS` that the computer has. */
  readonly groups: readonly string[];
  readonly node: string;
  readonly release: string;
  readonly data: string;
  readonly calibrationFolder: string;
  /** A ROS robot has a guard, which must outlive the controller. So may a body's script. */
  readonly guarded?: boolean;
}

/** Who owns serial ports (Debian, Arch), cameras, sound cards and a Pi's pins. */
export const DEVICE_GROUPS = ['dialout', 'uucp', 'video', 'audio', 'gpio'];

/** See systemd.unit(5) for specifiers, and systemd.syntax(7) for quoting. */
const literal = (text: string): string => text.replaceAll('%', '%%');
const quoted = (text: string): string => `"${literal(text).replace(/["\\]/g, '\\$&')}"`;

/** With `mixed`, all that is left is killed as soon as the controller dies (systemd.kill(5)). */
const KILLING = {
  usual: `# Only the controller gets SIGTERM. The capture programs outlive it until the wheels are stopped and the run is saved.
KillMode=mixed`,
  guarded: `# The guard ignores SIGTERM, and so has time to stop the robot when the controller dies. With mixed, it would not.
KillMode=control-group`,
};

export function unitText({ user, groups, node, release, data, calibrationFolder, guarded }: UnitSettings): string {
  const main = quoted(`${release}/${MAIN}`).replaceAll('$', '$$$$');
  return `# Written by reentry deploy. Put changes in a drop-in, which the next deploy keeps: sudo systemctl edit reentry
[Unit]
Description=reentry, the robot's onboard controller
StartLimitIntervalSec=0

[Service]
User=${user}
SupplementaryGroups=${groups.join(' ')}
WorkingDirectory=${literal(data)}
ExecStart=${quoted(node)} ${main} serve --robot ${ROBOT_FILE}
SyslogIdentifier=reentry
Nice=-5
# Left alone, glibc raises this limit, and then keeps megabytes that were freed. See mallopt(3).
Environment=MALLOC_MMAP_THRESHOLD_=131072

# It reports through systemd-notify, a child process.
Type=notify
NotifyAccess=all
WatchdogSec=60
Restart=always
RestartSec=2
# Exit 2 is a bad robot file or calibration, or a folder that cannot be written, which no restart mends.
RestartPreventExitStatus=2
${guarded ? KILLING.guarded : KILLING.usual}
TimeoutStopSec=20

# Left out: PrivateDevices, and ProtectClock, which before systemd 253 also bars the devices.
# MemoryDenyWriteExecute would stop Node's compiler.
ProtectSystem=strict
ProtectHome=read-only
ReadWritePaths=${[...new Set([data, calibrationFolder])].map(quoted).join(' ')}
PrivateTmp=yes
NoNewPrivileges=yes
CapabilityBoundingSet=
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictAddressFamilies=AF_UNIX AF_INET AF_INET6 AF_NETLINK
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
LockPersonality=yes
SystemCallArchitectures=native
SystemCallFilter=@system-service
SystemCallErrorNumber=EPERM

[Install]
WantedBy=multi-user.target
`;
}
