using System.Runtime.InteropServices;
using System.Text;

namespace Ictal.Recordings.Edf;

/// <summary>Writes plain EDF with one-second records.</summary>
internal sealed class EdfWriter
{
    private readonly Stream _stream;
    private readonly IReadOnlyList<EdfSignal> _signals;
    private readonly short[] _record;

    public EdfWriter(Stream stream, string subject, string description, DateTime start, int seconds, IReadOnlyList<EdfSignal> signals)
    {
        (_stream, _signals) = (stream, signals);
        _record = new short[signals.Sum(s => s.SamplesPerRecord)];
        Field("0", 8);
        Field(subject, 80);
        Field(description, 80);
        Field(Invariant($"{start:dd.MM.yyHH.mm.ss}"), 16);
        Number(EdfHeader.BlockBytes * (signals.Count + 1), 8);
        Field("", 44);
        Number(seconds, 8);
        Number(1, 8);
        Number(signals.Count, 4);
        Action<EdfSignal>[] columns =
        [
            s => Field(s.Label, 16),
            _ => Field("", 80),
            s => Field(s.Unit, 8),
            s => Number(s.PhysicalMin, 8),
            s => Number(s.PhysicalMax, 8),
            s => Number(s.DigitalMin, 8),
            s => Number(s.DigitalMax, 8),
            _ => Field("", 80),
            s => Number(s.SamplesPerRecord, 8),
            _ => Field("", 32),
        ];
        foreach (var column in columns)
        {
            foreach (var signal in signals)
                column(signal);
        }
    }

    /// <summary>Takes one second of each signal. Values beyond its range are clipped, as an amplifier would.</summary>
    public void WriteRecord(IReadOnlyList<float[]> samples)
    {
        int at = 0;
        foreach (var (signal, values) in _signals.Zip(samples))
        {
            double perUnit = 1 / signal.Gain,
                bias = signal.Bias;
            foreach (float value in values.AsSpan(0, signal.SamplesPerRecord))
                _record[at++] = (short)Math.Clamp(Math.Round((value - bias) * perUnit), signal.DigitalMin, signal.DigitalMax);
        }
        _stream.Write(MemoryMarshal.AsBytes(_record.AsSpan()));
    }

    private void Number(double value, int width) => Field(Invariant($"{value}"), width);

    private void Field(string text, int width)
    {
        if (text.Length > width || !Ascii.IsValid(text))
            throw new ArgumentException(Invariant($"'{text}' does not fit an EDF field of {width} ASCII characters."), nameof(text));
        _stream.Write(Encoding.ASCII.GetBytes(text.PadRight(width)));
    }
}
