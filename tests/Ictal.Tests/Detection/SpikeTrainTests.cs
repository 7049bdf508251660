using Ictal.Annotations;
using Ictal.Detection;
using Ictal.Recordings;
using Ictal.Scoring;

namespace Ictal.Tests.Detection;

public class SpikeTrainTests
{
    [Fact]
    public void On_the_real_rodents_it_finds_all_16_seizures_over_6_s_with_no_false_alarm()
    {
        var unlisted = Labels.Read(Outside.Shared("data/gaers-rat/unlisted-discharges.tsv")).Seizures;
        var total = Score.Sum(
            from folder in new[] { "gaers-rat", "kainate-mouse", "osi-rat", "chen-mouse", "shen-rodent", "misleep-mouse", "tort-rat" }
            from path in Directory.GetFiles(Outside.Shared("data/" + folder), "*.edf", SearchOption.AllDirectories)
            let labels = Labels
                .Read(path.Replace("_eeg.edf", "_events.tsv"))
                .WithUnsure(folder == "gaers-rat" ? unlisted : [], shortestSeizure: 6)
            select Scorer.Compare(labels, DetectIn(path), ScoringMethod.Ovlp)
        );
        Assert.Equal((16, 0, 0), (total.Hits, total.Misses, total.FalseAlarms));
    }

    [Theory]
    [InlineData(1e-9, 0, 256)]
    [InlineData(1e6, 0, 92.59)]
    [InlineData(-1, 42_000, 305)]
    [InlineData(1, -300_000, 2000)]
    public void It_works_in_any_unit_offset_polarity_and_rate(double gain, double offset, double rate)
    {
        float[] x = Waves.Background(200, rate).WithSpikes(100, 120, rate: rate).Change(0, 200, (_, v) => v * gain + offset, rate);
        Assert.Equal([new(100, 120)], Detect(x, rate));
    }

    [Fact]
    public void The_baseline_follows_a_thirtyfold_drift_in_either_direction()
    {
        const int Day = 86400;
        float[] x = Waves
            .Background(Day, 100)
            .WithSpikes(43_200, 43_230, rate: 100)
            .WithSpikes(86_000, 86_030, rate: 100)
            .WithSpikes(9000, 30_000, 0.3, rate: 100)
            .Change(0, Day, (t, v) => v * Math.Pow(30, double.SinPi(t / Day)), 100);
        Assert.Equal([new(43_200, 43_230), new(86_000, 86_030)], Detect(x, 100));
    }

    [Fact]
    public void A_seizure_of_hours_does_not_raise_the_baseline() =>
        Assert.Equal(
            [new(60, 10_000), new(10_050, 10_060)],
            Detect(Waves.Background(10_100).WithSpikes(60, 10_000).WithSpikes(10_050, 10_060))
        );

    [Fact]
    public void Fast_rhythmic_activity_counts_though_it_has_no_spikes() =>
        Assert.Single(Detect(Waves.Background(200).Change(100, 120, (t, x) => x + 150 * double.SinPi(2 * 18 * t))));

    [Theory]
    [InlineData("theta")]
    [InlineData("slow waves")]
    [InlineData("single spikes")]
    [InlineData("brief train")]
    [InlineData("glitches")]
    [InlineData("mains")]
    [InlineData("aliased mains")]
    [InlineData("chewing")]
    [InlineData("noise")]
    [InlineData("gain step")]
    public void It_is_not_fooled_by(string what)
    {
        var random = new Random(5);
        float[] x = Waves.Background(300);
        Assert.Empty(
            Detect(
                what switch
                {
                    "theta" => x.Change(100, 200, (t, v) => v + 400 * double.SinPi(2 * 7.5 * t) + 50 * double.SinPi(2 * 15 * t)),
                    "slow waves" => x.Change(100, 200, (t, v) => 1.5 * v + 400 * double.SinPi(2 * 1.7 * t) * double.SinPi(0.3 * t)),
                    "single spikes" => x.WithSpikes(100, 200, perSecond: 0.9, height: 2000),
                    "brief train" => x.WithSpikes(100, 104),
                    "glitches" => x.Change(100, 200, (_, v) => random.Next(256) < 3 ? -30_000 : v),
                    "mains" => x.Change(100, 200, (t, v) => v + 500 * double.SinPi(2 * 50 * t)),
                    "aliased mains" => x.Change(100, 200, (t, v) => v + 500 * double.SinPi(2 * 40 * t)),
                    "chewing" => x.Change(100, 130, (t, v) =>
                        v + 900 * Math.Pow(double.SinPi(5 * t), 4) * (double.SinPi(2 * 33 * t) + double.SinPi(2 * 71 * t))
                    ),
                    "noise" => x.Change(100, 200, (_, v) => v + 200 * Waves.Gaussian(random)),
                    _ => x.Change(100, 300, (_, v) => 5 * v),
                }
            )
        );
    }

    [Fact]
    public void Real_theta_that_surges_fourfold_is_no_seizure()
    {
        var theta = MemoryRecording.Load(Outside.Shared("data/tort-rat/sub-01/eeg/sub-01_task-szMonitoring_run-01_eeg.edf"));
        Assert.Empty(Detect(theta[0].Change(100, 200, (_, v) => 4 * v, 1000), 1000));
    }

    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(20, 10)]
    [InlineData(900, 0.2)]
    [InlineData(900, 5)]
    public void The_baseline_starts_again_when_the_level_changes_for_good(int change, double gainBefore)
    {
        var clip = MemoryRecording.Load(Outside.Shared("data/kainate-mouse/sub-fileB/eeg/sub-fileB_task-szMonitoring_run-01_eeg.edf"))[0];
        float[] x = [.. Enumerable.Repeat(clip, 15).SelectMany(c => c)];
        // A seizure runs from 103 to 147 s of every 200. They interrupt a quiet run, and so delay the new start.
        int settled = change < 100 ? 200 : 2400;
        var events = Detect(x.Change(0, change, (_, v) => v * gainBefore, 100), 100).Where(e => e.End > settled).ToList();
        Assert.Equal((3000 - settled) / 200, events.Count);
        Assert.All(events, e => Assert.InRange(e.Start % 200, 100, 125));
        Assert.All(events, e => Assert.InRange(e.Duration, 20, 50));
    }

    [Fact]
    public void Brief_dropouts_do_not_erase_a_seizure() =>
        Assert.Single(Detect(Waves.Background(200).WithSpikes(100, 140).Change(0, 200, (t, v) => t % 5 is > 0.5 and < 0.53 ? -30_000 : v)));

    [Fact]
    public void A_discharge_in_both_hemispheres_is_not_cancelled_by_pairing_and_scalp_doubts_its_own_choice()
    {
        using var rat = new MemoryRecording(
            256,
            ("C3", Waves.Background(200).WithSpikes(100, 120)),
            ("C4", Waves.Background(200, seed: 2).WithSpikes(100, 120))
        );
        Assert.Equal(["C3", "C4"], Assert.Single(Detector.Load("spike-train").Detect(rat).Events).Channels);
        Assert.Contains("--model spike-train", Assert.Single(Detector.For(rat).Detect(rat).Warnings));
    }

    [Fact]
    public void An_event_names_only_the_channels_involved()
    {
        using var recording = new MemoryRecording(
            256,
            ("left", Waves.Background(200)),
            ("right", Waves.Background(200, seed: 2).WithSpikes(100, 120))
        );
        Assert.Equal(["right"], Assert.Single(Detector.Load("spike-train").Detect(recording).Events).Channels);
    }

    private static Interval[] Detect(float[] samples, double rate = 256) =>
        [.. Detector.Load("spike-train").Detect(new MemoryRecording(samples, rate)).Events.Select(e => e.Time)];

    private static Interval[] DetectIn(string path)
    {
        using var recording = Recording.Open(path);
        return [.. Detector.For(recording).Detect(recording).Events.Select(e => e.Time)];
    }
}
