using System.CommandLine;
using System.Text;
using Ictal.Annotations;
using Ictal.Recordings;

namespace Ictal.Cli.Commands;

internal sealed class EventsCommand : IctalCommand
{
    private readonly Value<string> _file;
    private readonly Value<string?> _recording;

    public EventsCommand(Terminal terminal)
        : base("events", "Print the seizures in a label file, as Ictal reads them.", terminal)
    {
        _file = Argument<string>("FILE", "An _events.tsv, or an EDF+ or BDF+ file with annotations");
        _recording = Option<string>("--recording", "FILE", "The recording that the labels belong to, for its start and length");
    }

    protected override void Run(ParseResult call)
    {
        var labels = Labels.Read(_file(call));
        if (_recording(call) is { } path)
        {
            using var recording = Recording.Open(path);
            labels = labels.For(recording, _file(call));
        }
        Terminal.Warn(_file(call), labels.Warnings);
        Terminal.Print(Encoding.UTF8.GetString(EventsFile.Format(labels)).TrimEnd('\n'));
    }
}
