using Ictal.Recordings;

namespace Ictal.Channels;

/// <summary>A signal to analyse: a channel, or one channel less another of the same rate.</summary>
internal sealed record Derivation(string Name, Channel Plus, Channel? Minus = null)
{
    public IEnumerable<Channel> Sources => Minus is null ? [Plus] : [Plus, Minus];

    public static Derivation Of(Channel channel) =>
        new(channel.Label.Length > 0 ? channel.Label : Invariant($"channel {channel.Index + 1}"), channel);

    /// <summary>Two channels give their difference only if they share a reference, a rate and a kind of unit.</summary>
    public static bool CanSubtract(Channel a, Channel b) =>
        ChannelName.Parse(a.Label).Reference == ChannelName.Parse(b.Label).Reference
        && a.Rate == b.Rate
        && (a.Unit == b.Unit || (Units.Microvolts(a.Unit) is not null && Units.Microvolts(b.Unit) is not null));
}
