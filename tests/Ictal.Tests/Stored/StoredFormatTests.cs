using Ictal.Annotations;
using Ictal.Detection;

namespace Ictal.Tests.Stored;

/// <summary>Files written by a release, from simulated data. They and the values here must never be regenerated.</summary>
public class StoredFormatTests
{
    [Fact]
    public void A_version_1_model_opens_and_gives_the_scores_it_gave()
    {
        using var recording = new MemoryRecording(Waves.Background(100).WithSpikes(40, 60));
        float[] scores = Detector.Load(Stored("1/features.ictal")).Detect(recording, new() { KeepScores = true }).Scores.ToArray();
        // csharpier-ignore
        double[] expected =
        [
            0.037, 0.038, 0.043, 0.085, 0.198, 0.372, 0.458, 0.482, 0.507, 0.507, 0.507, 0.507, 0.507, 0.507,
            0.507, 0.507, 0.507, 0.507, 0.507, 0.507, 0.482, 0.438, 0.349, 0.180, 0.082, 0.042, 0.038, 0.037,
        ];
        Waves.AssertClose(expected, scores[36..64], 0.002);
    }

    [Fact]
    public void A_version_1_result_opens_and_is_known_as_Ictals_own()
    {
        var record = DetectionRecord.Read(Stored("1/x"))!;
        Assert.Equal(("spike-train", 1800), (record.Settings.Model, record.Duration));
        Assert.Equal(record.Events, Labels.Read(Stored("1/x_events.tsv")).Seizures.Count);
        Assert.True(DetectionRecord.VouchesFor(Stored("1/x_events.tsv")));
    }

    private static string Stored(string name) => Path.Combine(Outside.Repository, "tests/Ictal.Tests/Stored", name);
}
