import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a server, and resolves when it prints `readyText`. */
export function startProcess(command: string, args: string[], readyText: string, options = {}) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  return new Promise<{ child: ChildProcess; output(): string }>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        if (output.includes(readyText)) resolve({ child, output: () => output });
      });
    }
    child.on('error', reject);
    child.on('close', (code) => reject(new Error(`${command} exited with ${code}:\n${output}`)));
  });
}

export async function stopProcess(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM') {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal);
    await once(child, 'exit');
  }
}
