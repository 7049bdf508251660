using System.Text.Json;
using Ictal.Annotations;

namespace Ictal.Tests.Cli;

public class ScoreCommandTests : InTempFolder
{
    [Fact]
    public void Folders_are_scored_pooled_and_by_subject_with_a_missing_file_as_no_detections()
    {
        Events("ref/sub-a/sub-a_run-1", new(100, 120), new(1000, 1020));
        Events("ref/sub-a/sub-a_run-2", new Interval(100, 120));
        Events("ref/sub-b/sub-b_run-1", new Interval(100, 120));
        Events("ref/sub-c/sub-c_run-1");
        Events("hyp/sub-a/sub-a_run-1", new(104, 120), new(2000, 2010));
        Events("hyp/elsewhere/sub-b_run-1", new Interval(98, 120));
        Events("hyp/sub-c/sub-c_run-1");
        var call = Run("score", At("ref"), At("hyp"), "--json");
        Assert.Contains("sub-a_run-2_events.tsv: has no detections file", call.Errors);
        Assert.Equal(
            [2, 2, 1, 0.5, 2.0 / 3, 4.0 / 7, 6],
            Numbers(call.Json, "hits misses falseAlarms sensitivity precision f1 falseAlarmsPerDay")
        );
        Assert.Equal([(1.0 / 3 + 1) / 2, 4], Numbers(call.Json.GetProperty("subjectMean"), "sensitivity falseAlarmsPerDay"));
        Assert.Equal(1.0 / 3, call.Json.GetProperty("subjectStd").GetProperty("sensitivity").GetDouble(), 9);
        Assert.Equal([2, 1], Numbers(call.Json.GetProperty("onsetLatency"), "seizures median"));
        Assert.Equal(JsonValueKind.Null, call.Json.GetProperty("subjects")[2].GetProperty("f1").ValueKind);
    }

    [Theory]
    [InlineData("", "rat1 rat2")]
    [InlineData("--subject Max", "Max")]
    [InlineData("--subject-pattern (day\\d)", "day1 day2")]
    [InlineData("--same rat1=rat2", "rat1")]
    public void The_subject_comes_from_an_option_or_the_folder(string options, string expected)
    {
        Events("ref/rat1/day1");
        Events("ref/rat2/monday/day2");
        var subjects = Run(["score", At("ref"), At("ref"), "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Json.GetProperty("subjects");
        Assert.Equal(expected, string.Join(' ', subjects.EnumerateArray().Select(s => s.GetProperty("subject").GetString())));
    }

    [Fact]
    public void A_recordings_own_annotations_are_a_reference_and_no_labels_is_not_seizure_free()
    {
        var edf = EdfBytes.Of(Waves.Background(60));
        Write("ref/x.edf", (edf with { Reserved = "EDF+C", Annotations = [r => $"+{r}||$" + (r == 0 ? "+10~9|Seizure|$" : "")] }).Build());
        Write("ref/y.edf", edf.Build());
        Events("hyp/x", new Interval(12, 20));
        Events("hyp/y", new Interval(12, 20));
        var call = Run("score", At("ref"), At("hyp"), "--json");
        Assert.Equal([1, 0, 1], Numbers(call.Json, "hits falseAlarms recordings"));
        Assert.Contains("y.edf: was not scored, since it has no labels", call.Errors);
        Assert.Equal(
            [1, 1, 2],
            Numbers(Run("score", At("ref"), At("hyp"), "--json", "--assume-seizure-free").Json, "hits falseAlarms recordings")
        );
    }

    [Fact]
    public void Short_seizures_and_a_file_of_unsure_events_count_neither_way()
    {
        string reference = Events("ref", new(100, 103), new(200, 220)),
            hypothesis = Events("hyp", new(200, 220), new(500, 510));
        var json = Run(
            "score",
            reference,
            hypothesis,
            "--method",
            "ovlp",
            "--ignore-shorter",
            "6",
            "--unsure",
            Events("unsure", new Interval(501, 509)),
            "--json"
        ).Json;
        Assert.Equal([1, 0, 0], Numbers(json, "hits misses falseAlarms"));
    }

    [Fact]
    public void Folders_that_do_not_belong_together_are_an_error_not_a_score_of_zero()
    {
        Events("ref/rat1/day1", new Interval(1, 9));
        string other = Events("hyp/rat2/day1");
        Run("score", At("ref"), At("hyp")).Failed(1, "no events file named like one in");
        Run("score", At("ref"), other).Failed(2, "two files or two folders");
    }

    [Fact]
    public void Results_inside_the_data_folder_neither_pass_for_labels_nor_hide_them()
    {
        Write("in/x_eeg.edf", EdfBytes.Of(Waves.Background(120).WithSpikes(60, 80).Change(0, 30, (_, _) => 0)).Build());
        Write("in/x_eeg_events.tsv", "onset\tduration\teventType\n60\t20\tsz\n");
        Run("detect", At("in"), "--out", At("in")).Succeeded();
        Run("detect", At("in"), "--out", At("in/results")).Succeeded();
        var call = Run("score", At("in"), At("in/results"), "--json");
        Assert.Equal([1, 0, 1], Numbers(call.Json, "hits misses recordings"));
        Assert.Contains("only 75% could be analysed", call.Errors);
    }

    [Fact]
    public void A_BIDS_folder_keeps_its_whole_name()
    {
        Events("ref/sub-kainate_1/sub-kainate_1_run-1");
        Events("ref/sub-kainate_2/sub-kainate_2_run-1");
        Assert.Equal(2, Run("score", At("ref"), At("ref"), "--json").Json.GetProperty("subjects").GetArrayLength());
    }

    private static IEnumerable<double> Numbers(JsonElement json, string fields) =>
        fields.Split(' ').Select(f => json.GetProperty(f).GetDouble());

    private string Events(string stem, params Interval[] seizures) =>
        Write(stem + "_events.tsv", EventsFile.Format(new Labels(seizures, 3600)));
}
