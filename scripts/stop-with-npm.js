// npm hands a signal to the shell that runs the script, and some shells die without passing it on.
// Preloaded, this stops the script when that shell is gone.
const shell = process.ppid;
const timer = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(timer);
  process.kill(process.pid, 'SIGTERM');
}, 100).unref();
