using Ictal.Annotations;
using Ictal.Signals;

namespace Ictal.Detection;

/// <summary>Collects the time that could not be analysed, for the result and for the user.</summary>
internal sealed class UsabilityLog(IReadOnlyList<string> signals)
{
    private readonly long[] _unusableBySignal = new long[signals.Count];
    private readonly List<UnusableSpan> _spans = [];
    private int _next;

    public int UsableSeconds { get; private set; }

    public void Add(Block block, IReadOnlyList<Quality[]> quality)
    {
        Note(_next, block.From, "gap");
        for (int i = 0; i < block.Seconds; i++)
        {
            int unusable = 0;
            for (int s = 0; s < quality.Count; s++)
                unusable += quality[s][i] == Quality.Usable ? 0 : 1;
            if (unusable == quality.Count)
            {
                Note(block.From + i, block.From + i + 1, quality[0][i].ToString().ToLowerInvariant());
                continue;
            }
            UsableSeconds++;
            for (int s = 0; unusable > 0 && s < quality.Count; s++)
                _unusableBySignal[s] += quality[s][i] == Quality.Usable ? 0 : 1;
        }
        _next = block.To;
    }

    public IReadOnlyList<UnusableSpan> Finish(int seconds)
    {
        Note(_next, seconds, "gap");
        _next = seconds;
        return _spans;
    }

    public string DescribeSpans() =>
        string.Join(", ", _spans.GroupBy(s => s.Reason).Select(g => Invariant($"{g.Key} {g.Sum(s => s.Duration)} s")));

    public IEnumerable<string> Warnings(IEnumerable<SeizureEvent> events)
    {
        if (UsableSeconds > 600 && events.Select(e => e.Time).TotalDuration() > UsableSeconds / 2)
            yield return "Over half of the recording is flagged. Unless this is status epilepticus, check the signal for artefact.";
        if (_spans.Count > 0)
            yield return $"Not analysed: {DescribeSpans()}.";
        string[] poor = [.. signals.Where((_, s) => _unusableBySignal[s] * 10 > UsableSeconds)];
        if (poor.Length > 0)
            yield return $"Flat, clipped or dropped out for over a tenth of the time, and skipped there: {string.Join(", ", poor)}.";
    }

    private void Note(int from, int to, string reason)
    {
        if (to <= from)
            return;
        if (_spans.Count > 0 && _spans[^1] is var last && last.Reason == reason && last.Onset + last.Duration == from)
            _spans[^1] = last with { Duration = to - last.Onset };
        else
            _spans.Add(new(from, to - from, reason));
    }
}
