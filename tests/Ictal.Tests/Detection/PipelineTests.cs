using CsCheck;
using Ictal.Detection;
using Ictal.Recordings;
using Ictal.Signals;

namespace Ictal.Tests.Detection;

/// <summary>What holds for every built-in detector.</summary>
[Trait("Category", "Vector")]
public class PipelineTests : InTempFolder
{
    private static readonly DetectionOptions WithScores = new() { KeepScores = true };

    public static TheoryData<string> BuiltIn => ["spike-train", "scalp"];

    [Theory]
    [InlineData("spike-train", 173.61)]
    [InlineData("spike-train", 1000)]
    [InlineData("scalp", 173.61)]
    [InlineData("scalp", 128)]
    [InlineData("scalp", 256)]
    public void Scores_do_not_depend_on_block_size_or_threads(string name, double rate)
    {
        var model = Detector.Load(name).Model;
        float[] first = Waves.Background(400, rate).WithSpikes(200, 230, rate: rate).Change(90.4, 97.2, (_, _) => 900, rate);
        using var recording = new MemoryRecording(
            rate,
            ("C3", first),
            ("P3", Waves.Background(400, rate, 2)),
            ("O1", Waves.Background(400, rate, 3))
        );
        var scanner = new Scanner(recording, model, new());
        float[] whole = scanner.Scores(0, 399, new(1));
        Gen.Select(Gen.Int[3, 120], Gen.Int[1, 4])
            .ForAll(
                run =>
                {
                    var source = new SignalSource(recording, scanner.Plan, model.Conditioner, model.Context) { BlockSeconds = run.Item1 };
                    Assert.Equal(whole, new Scanner(recording, model, new()) { Source = source }.Scores(0, 399, new(run.Item2)));
                },
                8
            );
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_score_looks_at_most_30_s_ahead(string name)
    {
        static float[] Signal() => Waves.Background(300).Change(100, 300, (_, x) => 4 * x);
        float[] original = Scores(name, Signal());
        foreach (int cut in new[] { 31, 140, 200 })
        {
            float[][] futures =
            [
                Signal().WithSpikes(cut, 300, height: 3000),
                Signal().Change(cut, 300, (_, _) => 0),
                Signal()[..(cut * 256)],
            ];
            Assert.All(futures, future => Assert.Equal(original[..(cut - 30)], Scores(name, future)[..(cut - 30)]));
            Assert.NotEqual(original[..cut], Scores(name, futures[0])[..cut]);
        }
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Flat_clipped_and_dropped_stretches_are_marked_and_raise_nothing(string name)
    {
        float[] x = Waves
            .Background(400)
            .Change(0, 400, (_, v) => v / 2 + 5000)
            .Change(50, 80, (_, _) => 0)
            .Change(150, 170, (_, v) => Math.Clamp(5000 + 300 * (v - 5000), 4000, 6000))
            .Change(250, 280, (t, v) => t % 0.5 < 0.05 ? 0 : v);
        var result = Detector.Load(name).Detect(new MemoryRecording(256, ("C3-P3", x)), WithScores);
        Assert.Empty(result.Events);
        Assert.Equal([new(50, 30, "flat"), new(150, 20, "clipped"), new(250, 30, "dropout")], result.UnusableSpans);
        Assert.All(result.Scores[50..80].ToArray(), score => Assert.Equal(0, score));
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Nothing_crosses_a_gap_and_later_scores_keep_their_real_time(string name)
    {
        float[] before = Waves.Background(100),
            after = Waves.Background(100, seed: 2).WithSpikes(50, 70).Change(0, 100, (_, x) => x + 2000);
        var edf = EdfBytes.Of([.. before, .. after], label: "C3-P3") with
        {
            Reserved = "EDF+D",
            Annotations = [r => Invariant($"+{(r < 100 ? r : r + 900.5)}||$")],
        };
        using var gapped = Recording.Open(Write("gapped.edf", edf.Build()));
        using var alone = Recording.Open(Write("alone.edf", EdfBytes.Of(before, label: "C3-P3").Build()));
        var result = Detector.Load(name).Detect(gapped, WithScores);
        float[] scores = result.Scores.ToArray();
        Assert.Equal(Detector.Load(name).Detect(alone, WithScores).Scores.ToArray(), scores[..100]);
        Assert.Equal([new(100, 1001)], result.Unusable);
        Assert.InRange(Array.IndexOf(scores, scores.Max()), 1050, 1071);
    }

    [Fact]
    public void Gaps_within_the_merge_gap_do_not_split_a_seizure()
    {
        var edf = EdfBytes.Of(Waves.Background(200).WithSpikes(100, 140)) with
        {
            Reserved = "EDF+D",
            Annotations = [r => Invariant($"+{r + r / 10 * 0.006:0.000}||$")],
        };
        using var recording = Recording.Open(Write("x.edf", edf.Build()));
        Assert.InRange(Assert.Single(Detector.For(recording).Detect(recording).Events).Time.Duration, 38, 41);
    }

    [Fact]
    public void The_same_signal_scores_the_same_in_microvolts_millivolts_and_by_override()
    {
        float[] x = Waves.Background(100).WithSpikes(50, 70);
        DetectionResult Stored(string unit, float perMicrovolt, string? told = null)
        {
            var signal = new TestSignal("C3-P3", 256, [.. x.Select(v => v * perMicrovolt)], unit, Math.Round(4000 * perMicrovolt, 6));
            using var recording = Recording.Open(Write("x.edf", new EdfBytes(signal).Build()));
            return Detector.Load("scalp").Detect(recording, WithScores with { Channels = new() { Unit = told } });
        }
        double[] expected = [.. Stored("uV", 1).Scores.ToArray().Select(s => (double)s)];
        Assert.All([Stored("mV", 1e-3f), Stored("V", 1e-6f), Stored("xV", 1e-3f, told: "mV")], r =>
            Waves.AssertClose(expected, r.Scores.ToArray(), 0.01)
        );
        Assert.Contains("--unit", Assert.Single(Stored("xV", 1e-3f).Warnings));
    }

    [Fact]
    public void A_derived_pair_scores_as_the_recorded_one_and_cancels_what_is_common()
    {
        float[] pair = Waves.Background(100).WithSpikes(50, 70),
            common = Waves.Background(100, seed: 9).WithSpikes(10, 30);
        using var referential = new MemoryRecording(256, ("EEG C3-REF", [.. pair.Zip(common, (a, b) => a + b)]), ("EEG P3-REF", common));
        Waves.AssertClose(
            Scores("scalp", pair).Select(s => (double)s),
            Detector.Load("scalp").Detect(referential, WithScores).Scores.ToArray(),
            0.01
        );
    }

    [Theory]
    [InlineData("1100", 0, 0, "0-2")]
    [InlineData("110011", 0, 1, "0-2 4-6")]
    [InlineData("110011", 0, 2, "0-6")]
    [InlineData("0110111", 3, 0, "4-7")]
    [InlineData("1010001", 3, 1, "0-3")]
    public void Flagged_seconds_are_merged_and_then_short_events_dropped(
        string flags,
        double minDuration,
        double mergeGap,
        string expected
    ) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                EventBuilder
                    .Find([.. flags.Select(f => f == '1' ? 0.5f : 0.49f)], new(0.5, minDuration, mergeGap))
                    .Select(e => Invariant($"{e.Start}-{e.End}"))
            )
        );

    private static float[] Scores(string name, float[] samples) =>
        Detector.Load(name).Detect(new MemoryRecording(256, ("C3-P3", samples)), WithScores).Scores.ToArray();
}
