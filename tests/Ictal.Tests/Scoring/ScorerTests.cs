using System.Text.Json;
using CsCheck;
using Ictal.Annotations;
using Ictal.Scoring;

namespace Ictal.Tests.Scoring;

public class ScorerTests
{
    public static TheoryData<ScoringMethod> Methods => [.. Enum.GetValues<ScoringMethod>()];

    [Theory]
    [InlineData(ScoringMethod.Szcore, "szcore_event")]
    [InlineData(ScoringMethod.SzcoreSample, "szcore_sample")]
    [InlineData(ScoringMethod.Ovlp, "ovlp")]
    [InlineData(ScoringMethod.Taes, "taes")]
    [InlineData(ScoringMethod.Epoch, "epoch")]
    public void All_200_cases_agree_with_the_fields_own_scorers(ScoringMethod method, string key)
    {
        string[] lines = File.ReadAllLines(Outside.Shared("reference/scoring-cases.jsonl"));
        Assert.Equal(200, lines.Length);
        Assert.All(lines, line =>
        {
            var recording = JsonDocument.Parse(line).RootElement;
            IEnumerable<Interval> Events(string side) =>
                recording.GetProperty(side).Deserialize<double[][]>()!.Select(e => new Interval(e[0], e[1]));
            var expected = recording.GetProperty(key).Deserialize<Dictionary<string, double>>()!;
            var score = Scorer.Compare(
                new(Events("reference"), recording.GetProperty("duration").GetDouble()),
                Events("hypothesis"),
                method
            );
            Assert.Equal(expected["hits"], score.Hits, 1e-5);
            Assert.Equal(
                expected.TryGetValue("misses", out double misses) ? misses : expected["references"] - expected["hits"],
                score.Misses,
                1e-5
            );
            Assert.Equal(expected["false_alarms"], score.FalseAlarms, 1e-5);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Labels_score_perfectly_against_themselves(ScoringMethod method) =>
        Gen.Select(Gen.Int[0, 100], Gen.Int[1, 15], (slot, length) => new Interval(20 * slot, 20 * slot + length))
            .Array[1, 10]
            .ForAll(events => Assert.Equal(1, Scorer.Compare(new(events, 3000), events, method).F1));

    [Theory]
    [MemberData(nameof(Methods))]
    public void Unsure_time_counts_neither_way(ScoringMethod method)
    {
        var labels = new Labels([new(100, 120)], 1000, unsure: [new(500, 600)]);
        var score = Scorer.Compare(labels, [new(100, 120), new(510, 530)], method);
        Assert.Equal(Scorer.Compare(labels, [new(100, 120)], method), score);
        Assert.Equal((0, 900), (score.FalseAlarms, score.Seconds));
    }

    [Fact]
    public void A_long_false_alarm_is_not_excused_by_a_brief_unsure_span() =>
        Assert.Equal(1, Scorer.Compare(new([], 1000, unsure: [new(500, 505)]), [new(400, 600)], ScoringMethod.Ovlp).FalseAlarms);

    [Fact]
    public void F1_is_zero_when_nothing_matches_and_undefined_when_there_is_nothing()
    {
        Assert.Equal(0, Scorer.Compare(new([new(10, 20)], 1000), [new(500, 510)]).F1);
        Assert.Null(Scorer.Compare(new([], 1000), []).F1);
    }

    [Fact]
    public void Events_that_only_touch_do_not_overlap() =>
        Assert.Equal(new(0, 1, 1, null), Scorer.Compare(new([Interval.FromOnset(0.1, 0.2)]), [new(0.3, 5)], ScoringMethod.Ovlp));
}
