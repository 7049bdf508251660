using Ictal.Annotations;
using Ictal.Channels;
using Ictal.Detection;
using Ictal.Learning.Data;
using Ictal.Models;
using Ictal.Scoring;

namespace Ictal.Learning.Evaluation;

/// <summary>
/// An excerpt with a model's score for each second; NaN where the signal is unusable. A seizure there is missed, but background
/// there is left out, since it could raise no false alarm.
/// </summary>
internal sealed class ScoredExcerpt(Excerpt excerpt, float[] scores)
{
    private readonly Labels _labels = excerpt
        .Labels()
        .WithUnsure(EventBuilder.Find(Array.ConvertAll(scores, s => float.IsNaN(s) ? 1f : 0), new(1, 0, 0)));

    public Excerpt Excerpt => excerpt;

    public float[] Scores => scores;

    public Truth[] Truth { get; } =
    [
        .. excerpt
            .TruthBySecond()
            .Zip(scores, (truth, score) => truth == Data.Truth.Background && float.IsNaN(score) ? Data.Truth.Unsure : truth),
    ];

    public static ScoredExcerpt Of(Excerpt excerpt, IModel model, ChannelOptions channels, Workers workers)
    {
        using var recording = excerpt.Recording.Open();
        return new(excerpt, new Scanner(recording, model, channels).Scores(excerpt.From, excerpt.To, workers));
    }

    public ScoredRecording ScoreEvents(EventRule rule, ScoringMethod method) =>
        ScoredRecording.Of(excerpt.Subject, _labels, EventBuilder.Find(scores, rule), method);
}
