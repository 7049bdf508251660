using System.Runtime.InteropServices;
using Ictal.Cli;

using var cancellation = new CancellationTokenSource();

// The first signal lets files in progress be cleaned up; a second ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return App.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, cancellation.Token));
