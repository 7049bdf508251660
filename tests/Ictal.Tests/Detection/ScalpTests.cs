using Ictal.Annotations;
using Ictal.Detection;
using Ictal.Learning.Data;
using Ictal.Learning.Evaluation;
using Ictal.Models;
using Ictal.Recordings;

namespace Ictal.Tests.Detection;

/// <summary>Guards on the shipped weights. They were trained on these clips, so nothing here measures accuracy.</summary>
public class ScalpTests
{
    private static readonly Detector Scalp = Detector.Load("scalp");

    [Fact]
    public void The_weights_are_small_match_the_recipe_and_come_only_from_data_that_allow_it()
    {
        Assert.InRange(new FileInfo(Path.Combine(Outside.Repository, "src/Ictal/Models/scalp.ictal")).Length, 1, 2_000_000);
        Assert.Equal(Recipe.Named("scalp").Settings, Scalp.Recipe.Settings);
        Assert.Equal(
            ["chbmit", "chbmit-2ch", "eegmat-healthy", "eegmmidb", "helsinki", "siena"],
            Scalp.Manifest!.Training.Subjects.Select(s => s.Split('/')[0]).Distinct().Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void Cutting_the_start_of_each_clip_barely_moves_the_AUC()
    {
        var random = new Random(0);
        List<ScoredExcerpt> whole = [],
            cut = [];
        foreach (string path in Clips("chbmit-2ch"))
        {
            var labelled = new LabelledRecording(new(path, "", ""), Labels.Read(path.Replace("_eeg.edf", "_events.tsv")));
            int from = random.Next(Math.Min(51, labelled.Seconds - 9));
            var excerpt = new Excerpt(labelled, from, labelled.Seconds);
            whole.Add(new(excerpt, Scores(MemoryRecording.Load(path))[from..]));
            cut.Add(new(excerpt, Scores(MemoryRecording.Load(path, from))));
        }
        Assert.Equal(new ScoreDistribution(whole).Auc()!.Value, new ScoreDistribution(cut).Auc()!.Value, 0.02);
    }

    [Fact]
    public void On_steady_background_the_score_has_no_trend_with_time()
    {
        float[][] runs =
        [
            .. Enumerable.Range(0, 60).Select(seed => Scores(new MemoryRecording(256, ("C3-P3", Waves.Background(300, seed: seed))))),
        ];
        double Mean(int from, int to) => runs.Average(scores => scores[from..to].Average());
        Assert.All([Mean(0, 10), Mean(10, 40), Mean(40, 120), Mean(290, 300)], mean => Assert.Equal(Mean(150, 250), mean, 0.04));
    }

    private static IEnumerable<string> Clips(string folder) =>
        Directory.GetFiles(Outside.Shared("data/" + folder), "*.edf", SearchOption.AllDirectories).Order(StringComparer.Ordinal);

    private static float[] Scores(Recording recording) => Scalp.Detect(recording, new() { KeepScores = true }).Scores.ToArray();
}
