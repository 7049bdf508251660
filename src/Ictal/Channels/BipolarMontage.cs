using Ictal.Recordings;

namespace Ictal.Channels;

/// <summary>Bipolar signals from any subset of the 10-20 system, however it was recorded.</summary>
internal sealed class BipolarMontage(IEnumerable<Channel> channels)
{
    private readonly List<(Channel Channel, ChannelName Name)> _channels = [.. channels.Select(c => (c, ChannelName.Parse(c.Label)))];

    /// <summary>
    /// Bipolar channels as they are, once each; the longitudinal pairs that referential channels allow; and each 10-20
    /// electrode left over against its nearest neighbour, or alone if it has none.
    /// </summary>
    public List<Derivation> Build()
    {
        var scalp = _channels.Where(c => Electrodes.IsOnScalp(c.Name.Electrode)).ToList();
        string? common = scalp.CountBy(c => c.Name.Reference).FirstOrDefault(r => r.Value >= 4 && r.Value * 2 > scalp.Count).Key;
        var byKind = scalp.ToLookup(c => Electrodes.IsOnScalp(c.Name.Reference) && c.Name.Reference != common);
        List<(ChannelName Pair, Derivation Signal)> montage = [];
        void Add(ChannelName pair, Derivation? signal)
        {
            if (signal is not null && !montage.Exists(m => m.Pair == pair || m.Pair == new ChannelName(pair.Reference, pair.Electrode)))
                montage.Add((pair, signal));
        }

        foreach (var (channel, name) in byKind[true])
            Add(name, Derivation.Of(channel));
        var referential = new BipolarMontage(byKind[false].Select(c => c.Channel));
        foreach (var pair in Electrodes.Longitudinal)
            Add(pair, referential.Find(pair));

        var tenTwenty = byKind[false].Where(c => Electrodes.IsTenTwenty(c.Name.Electrode)).ToList();
        foreach (var (channel, name) in tenTwenty)
        {
            if (montage.Exists(m => m.Pair.Electrode == name.Electrode || m.Pair.Reference == name.Electrode))
                continue;
            var pair = tenTwenty
                .Where(c => c.Name.Electrode != name.Electrode && Derivation.CanSubtract(channel, c.Channel))
                .OrderBy(c => Electrodes.Distance(name.Electrode, c.Name.Electrode))
                .Select(c => new ChannelName(name.Electrode, c.Name.Electrode))
                .FirstOrDefault(name);
            Add(pair, pair == name ? Derivation.Of(channel) : referential.Find(pair));
        }
        return [.. montage.Select(m => m.Signal)];
    }

    /// <summary>The pair as it was recorded, in either direction, or else derived.</summary>
    public Derivation? Find(ChannelName pair)
    {
        var reversed = new ChannelName(pair.Reference, pair.Electrode);
        var recorded = _channels.Where(c => c.Name == pair || c.Name == reversed).Select(c => Derivation.Of(c.Channel));
        var derived =
            from plus in _channels
            where plus.Name.Electrode == pair.Electrode
            from minus in _channels
            where minus.Name.Electrode == pair.Reference && Derivation.CanSubtract(plus.Channel, minus.Channel)
            select new Derivation(pair.ToString(), plus.Channel, minus.Channel);
        return recorded.Concat(derived).FirstOrDefault();
    }
}
