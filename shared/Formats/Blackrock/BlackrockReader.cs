using System.Buffers.Binary;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using static SozMap.Formats.Blackrock.BlackrockLayout;

namespace SozMap.Formats.Blackrock;

/// <summary>Continuous samples (.ns1 to .ns6), with the comments of the .nev file beside them.</summary>
internal static class BlackrockReader
{
    private const int NevReadBytes = 1 << 18;

    public static bool Begins(byte[] head) =>
        head.AsSpan().StartsWith("NEURALCD"u8) || head.AsSpan().StartsWith("BRSMPGRP"u8) || IsUnscaled(head);

    public static ISampleSource Read(Draft draft)
    {
        var header = new HeaderReader(draft.Open(draft.Path));
        if (IsUnscaled(header.Bytes(0, MajorVersion)))
            throw new InputException(
                $"{draft.Path} follows Blackrock's specification 2.1, which holds neither names nor a scale. "
                    + "Convert it to 2.2 or later, or to EDF+."
            );
        var count = Draft.ChannelCount(header.U32(Nsx.Channels));
        var rateHz = Draft.Rate(BaseRateHz / header.U32(Nsx.Period));
        var ticksPerSecond = (double)header.U32(Nsx.TicksPerSecond);
        var first = header.U32(Nsx.HeaderBytes);
        if (ticksPerSecond == 0 || first != Nsx.FirstChannel + (count * Channel.Bytes))
            throw new InvalidDataException("its header has no clock, or a length that does not fit its channels");
        for (var channel = 0; channel < count; channel++)
            draft.Inputs.Add(Describe(header, Nsx.FirstChannel + (channel * Channel.Bytes), rateHz));

        var samples = new FrameSamples(new(NumberKind.Signed, sizeof(short)), count);
        var packets = new NsxPackets(header, TimeBytes(header), samples.FrameBytes, ticksPerSecond / rateHz);
        double? firstSeconds = null;
        var originSeconds = 0.0;
        var whole = packets.AddTo(samples, draft.Path, first, (frame, ticks) =>
        {
            // Synchronising two recorders sets their clocks back to 0.
            var seconds = ticks / ticksPerSecond;
            var earliest = draft.StretchCollector.ToTime(frame / rateHz);
            originSeconds = firstSeconds is null ? seconds : Math.Min(originSeconds, seconds - earliest);
            firstSeconds ??= seconds;
            draft.StretchCollector.Resume(frame / rateHz, Math.Round(seconds - originSeconds, 6));
        });
        draft.Format = "Blackrock NSx";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        if (!whole)
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        draft.Start = Start(header);

        // Newer recorders count from 1970, and their header gives the first sample's time.
        if (firstSeconds < Limits.RecordingSeconds)
            draft.StartLater(firstSeconds.Value);
        ReadComments(draft, originSeconds);
        return samples;
    }

    private static bool IsUnscaled(ReadOnlySpan<byte> head) => head.StartsWith("NEURALSG"u8);

    private static int TimeBytes(HeaderReader header) => header.U8(MajorVersion) >= 3 ? sizeof(ulong) : sizeof(uint);

    private static DateTime? Start(HeaderReader header) =>
        Enumerable.Range(0, 8).Select(part => header.U16(Nsx.Start + (sizeof(ushort) * part))).ToArray()
            is [var year, var month, _, var day, var hour, var minute, var second, var millisecond]
            ? Text.Date($"{year}-{month}-{day} {hour}:{minute}:{second}", "yyyy-M-d H:m:s")
                ?.AddMilliseconds(millisecond)
            : null;

    private static Input Describe(HeaderReader header, long at, double rateHz)
    {
        var label = header.Note(at + Channel.Label, Channel.TextBytes);
        var input = new Input(label, rateHz, SampleFormat.Sixteen, header.Field(at + Channel.Unit, Channel.TextBytes));
        var gain =
            (Limit(Channel.AnalogueMaximum) - Limit(Channel.AnalogueMinimum))
            / (Limit(Channel.DigitalMaximum) - Limit(Channel.DigitalMinimum));
        if (!double.IsNormal(gain))
            return input with { BadReason = "no range in the header" };
        return input with
        {
            Gain = gain,
            Offset = Limit(Channel.AnalogueMinimum) - (gain * Limit(Channel.DigitalMinimum)),
            Type = label.StartsWith("ainp", StringComparison.Ordinal) ? ChannelType.Dc : null,
        };

        double Limit(int offset) => (short)header.U16(at + offset);
    }

    private static void ReadComments(Draft draft, double originSeconds)
    {
        if (Companion.Find(draft.Path, ".nev") is not { } path)
            return;
        try
        {
            ReadComments(draft, new HeaderReader(draft.Open(path)), originSeconds);
        }
        catch (InvalidDataException)
        {
            draft.Warnings.Add("Its .nev file is damaged, so annotations are missing. Copy that file again.");
        }
    }

    private static void ReadComments(Draft draft, HeaderReader nev, double originSeconds)
    {
        var timeBytes = TimeBytes(nev);
        var packetBytes = nev.I32(Nev.PacketBytes);
        var ticksPerSecond = (double)nev.U32(Nev.TicksPerSecond);
        if (
            nev.Field(0, MajorVersion) is not ("NEURALEV" or "BREVENTS")
            || packetBytes < timeBytes + Nev.CommentText
            || packetBytes > NevReadBytes
        )
            throw new InvalidDataException();
        var buffer = new byte[NevReadBytes / packetBytes * packetBytes];
        for (var at = nev.U32(Nev.HeaderBytes); at < nev.File.Length; at += buffer.Length)
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, nev.File.Length - at));
            nev.File.Read(at, bytes);
            for (; bytes.Length >= packetBytes; bytes = bytes[packetBytes..])
            {
                var body = bytes[timeBytes..packetBytes];
                if (BinaryPrimitives.ReadUInt16LittleEndian(body) != Nev.CommentId)
                    continue;
                var ticks = timeBytes == sizeof(uint) ? BitConverter.ToUInt32(bytes) : BitConverter.ToUInt64(bytes);
                draft.Annotate(Math.Round((ticks / ticksPerSecond) - originSeconds, 6), 0, Comment(body));
            }
        }
    }

    /// <summary>Character sets other than 0 and 1 mark the video tracker's events, which are no text.</summary>
    private static string Comment(ReadOnlySpan<byte> body) =>
        body[Nev.CharacterSet] switch
        {
            0 => LegacyText.Field(body[Nev.CommentText..]),
            1 => Encoding.Unicode.GetString(body[Nev.CommentText..]).Split('\0')[0],
            _ => "",
        };
}
