using System.Globalization;
using Ictal.Annotations;
using Ictal.Detection;

namespace Ictal.Tests.Cli;

public class DetectCommandTests : InTempFolder
{
    private static readonly byte[] OneSeizure = EdfBytes.Of(Waves.Background(120).WithSpikes(60, 80)).Build();
    private static readonly byte[] NoSeizure = EdfBytes.Of(Waves.Background(120)).Build();

    [Fact]
    public void It_writes_SzCORE_events_scores_and_a_record_under_each_files_folder_in_any_locale()
    {
        CultureInfo.CurrentCulture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator = ",";
        Write("in/rat 1/day/x_eeg.edf", OneSeizure);
        Write("in/y.EDF", NoSeizure);
        Write("in/._y.edf", "resource fork");
        Assert.Contains("Using spike-train", Detect("--scores").Succeeded().Errors);

        Assert.Matches(
            "^onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration\n60.00\t20.00\tsz\t0\\.\\d{3}\tEEG\t2024-03-01 23:58:00\t120.00\n$",
            File.ReadAllText(At("out/rat 1/day/x_events.tsv"))
        );
        Assert.Equal("0.00\t120.00\tbckg\tn/a\tn/a\t2024-03-01 23:58:00\t120.00", File.ReadAllLines(At("out/y_events.tsv"))[1]);
        string[] scores = File.ReadAllLines(At("out/y_scores.tsv"));
        Assert.Equal((121, "onset\tduration\tscore"), (scores.Length, scores[0]));
        Assert.Matches(@"^119\t1\t0\.\d+$", scores[^1]);
        var record = DetectionRecord.Read(At("out/y"))!;
        Assert.Equal(
            (1, "spike-train", new(0.5, 6, 2), "../in/y.EDF"),
            (record.FormatVersion, record.Settings.Model, record.Settings.Rule, record.Recording.RelativePath)
        );
    }

    [Fact]
    public void A_bad_file_is_named_with_its_cause_and_does_not_stop_the_rest()
    {
        Write("in/a-empty.edf", "");
        Write("in/b-text.edf", new string('x', 999));
        Write("in/c-heart.edf", EdfBytes.Of(Waves.Background(20), label: "ECG").Build());
        Write("in/d-flat.edf", EdfBytes.Of(new float[5120]).Build());
        Write("in/e-header.edf", OneSeizure[..600]);
        Write("in/f-slow.edf", EdfBytes.Of(Waves.Background(20, 10), 10).Build());
        Write("in/g-cut.edf", OneSeizure[..^5000]);
        Detect()
            .Failed(
                1,
                "a-empty.edf: is empty",
                "b-text.edf: is not an EDF",
                "c-heart.edf: has no usable EEG channel. Left out: 'ECG'",
                "d-flat.edf: has no usable signal in EEG (flat 20 s)",
                "e-header.edf: is too short",
                "sampled at 10 Hz",
                "g-cut.edf: The file is cut short"
            );
        Assert.Equal(["g-cut_events.tsv"], Directory.GetFiles(At("out"), "*.tsv").Select(Path.GetFileName));
        Assert.Equal([new(60, 80)], Labels.Read(At("out/g-cut_events.tsv")).Seizures);
    }

    [Fact]
    public void The_user_is_told_what_was_left_out()
    {
        Write(
            "in/x.edf",
            new EdfBytes(
                new("EEG", 256, Waves.Background(60)),
                new("EMG", 512, Waves.Background(60, 512).WithSpikes(30, 50, rate: 512)),
                new("Temp", 1, Waves.Background(60, 1))
            ).Build()
        );
        var call = Detect().Succeeded();
        Assert.Contains("Left out: 'EMG' (EMG); 'Temp' (temperature)", call.Errors);
        Assert.StartsWith("0 seizures", call.Output);
    }

    [Fact]
    public void A_rerun_skips_only_what_is_unchanged()
    {
        Write("in/x.edf", OneSeizure);
        bool Skipped(params string[] options) => Detect(options).Succeeded().Output.Contains("1 unchanged and skipped");
        Assert.Equal(
            [false, true, false, true, false, true, false],
            [
                Skipped(),
                Skipped("--threads", "1"),
                Skipped("--scores"),
                Skipped("--scores"),
                Skipped("--min-duration", "30"),
                Skipped("--min-duration", "30"),
                Skipped(),
            ]
        );
        Assert.False(File.Exists(At("out/x_scores.tsv")));
        File.Delete(At("out/x_events.tsv"));
        Assert.False(Skipped());
        Write("in/x.edf", NoSeizure);
        Assert.False(Skipped());
        Assert.Empty(Labels.Read(At("out/x_events.tsv")).Seizures);
    }

    [Fact]
    public void A_run_killed_between_its_record_and_its_events_is_finished_by_the_next()
    {
        Write("in/x.edf", OneSeizure);
        Detect().Succeeded();
        byte[] stale = File.ReadAllBytes(At("out/x_events.tsv"));
        Detect("--min-duration", "30").Succeeded();
        Write("out/x_events.tsv", stale);
        Detect("--min-duration", "30").Succeeded();
        Assert.Empty(Labels.Read(At("out/x_events.tsv")).Seizures);
    }

    [Fact]
    public void Reference_labels_are_never_overwritten_and_nothing_else_is_written_first()
    {
        Write("in/a.edf", OneSeizure);
        Write("in/x_eeg.edf", OneSeizure);
        Write("in/x_events.tsv", "onset\tduration\n1\t2\n");
        Run("detect", At("in"), "--out", At("in")).Failed(2, "x_events.tsv", "will not be overwritten");
        Assert.Equal("onset\tduration\n1\t2\n", File.ReadAllText(At("in/x_events.tsv")));
        Assert.Equal(3, Directory.GetFiles(At("in")).Length);
    }

    [Fact]
    public void Results_that_were_edited_or_belong_to_another_recording_are_kept()
    {
        Write("in/x.edf", OneSeizure);
        Detect().Succeeded();
        Run("detect", Write("other/x.edf", NoSeizure), "--out", At("out")).Failed(2, "another recording");
        File.AppendAllText(At("out/x_events.tsv"), "100\t9\tsz\n");
        Detect().Failed(2, "labels or edits");
    }

    [Fact]
    public void Detections_left_beside_a_recording_are_not_taken_for_labels()
    {
        Run("detect", Write("in/x.edf", OneSeizure), "--out", At("in")).Succeeded();
        Run("evaluate", At("in"), "--model", "spike-train").Failed(1, "unreviewed output");
    }

    [Fact]
    public void Files_of_one_name_never_share_a_result()
    {
        Run("detect", Write("a/x.edf", OneSeizure), Write("b/x.edf", NoSeizure), "--out", At("out")).Succeeded();
        Assert.Equal([1, 0], "a b".Split(' ').Select(root => Labels.Read(At($"out/{root}/x_events.tsv")).Seizures.Count));
        Run("detect", At("a/x.edf"), Write("a/x_eeg.edf", NoSeizure), "--out", At("out2")).Failed(2, "same result file");
    }

    [Fact]
    public void Shards_cover_every_file_once()
    {
        foreach (int i in Enumerable.Range(0, 7))
            Write($"in/{i}.edf", EdfBytes.Of(Waves.Background(10 + i)).Build());
        string[] done =
        [
            .. Enumerable
                .Range(1, 3)
                .SelectMany(shard =>
                {
                    Run("detect", At("in"), "--out", At($"out{shard}"), "--shard", $"{shard}/3").Succeeded();
                    return Directory.GetFiles(At($"out{shard}"), "*.tsv").Select(f => Path.GetFileName(f)[..1]);
                }),
        ];
        Assert.Equal("0123456", string.Concat(done.Order()));
    }

    [Fact]
    public void Links_are_followed_without_looping()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Directory.CreateDirectory(At("in"));
        File.CreateSymbolicLink(At("in/x.edf"), Write("annex/blob", OneSeizure));
        Directory.CreateSymbolicLink(At("in/loop"), At("in"));
        Assert.Contains("1 seizure in 1 recording", Detect().Succeeded().Output);
    }

    [Theory]
    [InlineData("--threshold 2", "0 to 1")]
    [InlineData("--threshold 0,5", "a point for decimals")]
    [InlineData("--min-duration -1", "0 to 86400")]
    [InlineData("--threads 0", "1 to 1024")]
    [InlineData("--shard 0/2", "I from 1 to N")]
    [InlineData("--model features", "ictal train")]
    [InlineData("--model spike-train --set height=3", "ratio")]
    [InlineData("--unit furlongs", "nV, uV")]
    [InlineData("--treshold 0.5", "no option '--treshold'")]
    [InlineData("missing.edf", "no such file")]
    public void A_wrong_call_exits_2_and_says_what_is_right(string options, string advice)
    {
        Write("in/x.edf", OneSeizure);
        Detect(options.Split(' ')).Failed(2, advice);
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData("kainate-mouse", "spike-train", 3)]
    [InlineData("chbmit-2ch", "scalp", 33)]
    public void Real_recordings_go_from_detect_to_score(string folder, string model, int leastHits)
    {
        Assert.Contains($"Using {model}", Run("detect", Outside.Shared("data/" + folder), "--out", At("out")).Succeeded().Errors);
        Assert.InRange(
            Run("score", Outside.Shared("data/" + folder), At("out"), "--method", "ovlp", "--json").Json.GetProperty("hits").GetDouble(),
            leastHits,
            44
        );
    }

    private Outcome Detect(params string[] options) => Run(["detect", At("in"), "--out", At("out"), .. options]);
}
