using Ictal.Channels;
using Ictal.Detection;
using Ictal.Recordings;

namespace Ictal.Tests.Channels;

public class ChannelTests
{
    private const string TenTwenty = "Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2";

    [Theory]
    [InlineData("EEG FP1-REF", "FP1")]
    [InlineData("Fp1.", "FP1")]
    [InlineData("Cz..", "CZ")]
    [InlineData("Fp1-Avg", "FP1")]
    [InlineData("C3-CS2", "C3")]
    [InlineData("01", "O1")]
    [InlineData("EEG T3-LE", "T7")]
    [InlineData("t3 - t5", "T7-P7")]
    [InlineData("T8-P8-1", "T8-P8")]
    [InlineData("EEG Fpz-Cz", "FPZ-CZ")]
    [InlineData("Fp1_A1", "FP1-A1")]
    [InlineData("EEG Fp1 A2", "FP1-A2")]
    [InlineData("POL Fp1", "FP1")]
    [InlineData("Fp1 (Ref)", "FP1")]
    [InlineData("EEG", "EEG")]
    public void Names_are_normalised(string label, string expected) => Assert.Equal(expected, ChannelName.Parse(label).ToString());

    [Theory]
    [InlineData("ECG", "ECG")]
    [InlineData("EEG EKG1-REF", "ECG")]
    [InlineData("neck_EMG", "EMG")]
    [InlineData("Rat1.Temp", "temperature")]
    [InlineData("Activity", "activity")]
    [InlineData("SignalStrength", "telemetry")]
    [InlineData("SpO2", "vital sign")]
    [InlineData("Status", "marker")]
    [InlineData("-", "filler")]
    [InlineData(".", "filler")]
    [InlineData("Temporal L", null)]
    [InlineData("EEG temp L", null)]
    [InlineData("Contact 2", null)]
    [InlineData("ECoG", null)]
    [InlineData("No8", null)]
    public void Channels_that_are_not_EEG_are_recognised(string label, string? kind) =>
        Assert.Equal(kind, ChannelKinds.NonEegKind(MemoryRecording.Labelled(label).Channels[0]));

    [Theory]
    [InlineData(TenTwenty + " ECG", "scalp")]
    [InlineData("C3-P3 C4-P4", "scalp")]
    [InlineData("O1 O2", "scalp")]
    [InlineData("EEG EMG", "spike-train")]
    [InlineData("S1", "spike-train")]
    [InlineData("P10", "spike-train")]
    [InlineData("EEG Fz", "spike-train")]
    [InlineData("01 02", "spike-train")]
    [InlineData("C1 C2 C3 C4", "spike-train")]
    [InlineData("CA1 CA3 M1", "spike-train")]
    public void The_detector_is_chosen_from_the_names(string labels, string model) =>
        Assert.Equal(model, Detector.For(MemoryRecording.Labelled(labels.Split(' '))).Name);

    [Theory]
    [InlineData("C3 P3 C4 P4", "C3-P3 C4-P4")]
    [InlineData("C3 C4 O1", "C3-C4 O1-C3")]
    [InlineData("Cz", "Cz")]
    [InlineData("F3-M2 C3-M2 C4-M1", "F3-C3 C4-M1")]
    [InlineData("F3-Cz C3-Cz P3-Cz Pz-Cz", "F3-C3 C3-P3 Pz-Cz")]
    [InlineData("T7-P7 T8-P8 P7-T7 T8-P8 FT9-FT10 - ECG", "T7-P7 T8-P8 FT9-FT10")]
    [InlineData("EEG EEG", "EEG #1 EEG #2")]
    public void The_montage_suits_what_was_recorded(string labels, string expected) => Assert.Equal(expected, Signals(labels, new()));

    [Fact]
    public void A_full_referential_file_gives_the_longitudinal_montage() =>
        Assert.Equal(
            "FP1-F7 F7-T7 T7-P7 P7-O1 FP1-F3 F3-C3 C3-P3 P3-O1 FP2-F4 F4-C4 C4-P4 P4-O2 FP2-F8 F8-T8 T8-P8 P8-O2 FZ-CZ CZ-PZ",
            Signals(TenTwenty, new())
        );

    [Theory]
    [InlineData("T7-P7 C3-P3", "t3-t5", "T7-P7")]
    [InlineData(TenTwenty, "T7-C3", "T7-C3")]
    [InlineData("EEG EMG", "emg", "EMG")]
    public void Named_channels_are_found_by_alias_derived_or_taken_as_asked(string labels, string name, string expected) =>
        Assert.Equal(expected, Signals(labels, new() { Include = [name] }));

    [Fact]
    public void Excluding_a_label_removes_every_channel_that_has_it() =>
        Assert.Equal("EEG", Signals("x EEG x x", new() { Exclude = ["X"] }));

    [Fact]
    public void An_exclusion_that_matches_nothing_is_reported() =>
        Assert.Contains(
            "no channel 'Nek' to exclude. Analysed: EEG, Neck",
            Assert.Single(new ChannelPlan(MemoryRecording.Labelled("EEG", "Neck"), new() { Exclude = ["Nek"] }, "auto", 90).Warnings())
        );

    [Fact]
    public void A_wrong_name_lists_the_right_ones() =>
        Assert.Contains(
            "no channel 'C9'. Its channels are: EEG, EMG",
            Assert.Throws<InputException>(() => Signals("EEG EMG", new() { Include = ["C9"] })).Message
        );

    [Fact]
    public void The_full_CHB_MIT_montage_keeps_each_pair_once()
    {
        using var recording = Recording.Open(Outside.Shared("formats/signals/epilepsy2bids/chb01_01_sample.edf"));
        Assert.Equal(21, new ChannelPlan(recording, new(), "bipolar", 90).Signals.Count);
    }

    private static string Signals(string labels, ChannelOptions options) =>
        string.Join(' ', new ChannelPlan(MemoryRecording.Labelled(labels.Split(' ')), options, "bipolar", 90).Signals.Select(s => s.Name));
}
