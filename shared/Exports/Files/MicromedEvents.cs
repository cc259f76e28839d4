using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Exports;

/// <summary>
/// Micromed's .evt, laid out as EPINETLAB writes it. Identifiers and dates follow from the content, so a repeat gives
/// the same bytes.
/// </summary>
public static class MicromedEvents
{
    private const string HfoCategory = "27e2727f-e49d-4113-aa8c-4944ef8f2588";
    private static readonly string[] Types = ["ripple", "fast_ripple", "spike", "artefact"];

    /// <param name="stream">Receives the XML.</param>
    /// <param name="marks">The events.</param>
    /// <param name="info">Their recording.</param>
    /// <param name="codes">The viewer's number for each channel; its position from 1 where null.</param>
    /// <param name="startUtc">Of the first sample.</param>
    public static void Write(
        Stream stream,
        IEnumerable<Mark> marks,
        RecordingInfo info,
        IReadOnlyList<int?> codes,
        DateTime startUtc
    )
    {
        using var xml = XmlWriter.Create(stream, new() { Indent = true, Encoding = new UTF8Encoding(false) });
        var created = Time(0);
        var inputs = MarkerFiles.Inputs(info);
        xml.WriteStartElement("EventFile");
        xml.WriteAttributeString("Version", "1.00");
        xml.WriteAttributeString("CreationDate", created);
        xml.WriteAttributeString("Guid", Id($"file {created}"));
        xml.WriteStartElement("EventTypes");
        Begin("Category", "Hfo", HfoCategory);
        Begin("SubCategory", "SozMap", Id("subcategory"));
        foreach (var type in Types)
        {
            var colour = new Mark(0, 0, "", type, "", null).Colour;
            Begin("Definition", type.Replace('_', ' '), Id(type));
            Children(
                ("IsDefinitionAdjustable", "false"),
                ("CanInsert", "true"),
                ("CanDelete", "true"),
                ("CanUpdateText", "false"),
                ("CanUpdatePosition", "true"),
                ("CanReassign", "false"),
                ("InsertionType", "ClickAndDrag"),
                ("FixedInsertionDuration", "PT1S"),
                ("TextType", "FromDefinitionDescription"),
                ("ReferenceType", "SingleLine"),
                ("DurationType", "Interval"),
                ("TextArgbColor", $"{0xFF000000L + colour}"),
                ("GraphicArgbColor", $"{0x40000000L + colour}"),
                ("GraphicType", "FillRectangle"),
                ("TextPositionType", "Top"),
                ("VisualizationType", "TextAndGraphic"),
                ("FontFamily", "Segoe UI"),
                ("FontSize", "11"),
                ("FontItalic", "false"),
                ("FontBold", "false")
            );
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteStartElement("Events");
        foreach (var (index, mark) in marks.Index())
        {
            var numbers = inputs(mark.Channel) is [_, ..] found
                ? Array.ConvertAll(found, input => codes[input] ?? input + 1)
                : throw new InputException(
                    $"The recording has no channel {Wording.Short(mark.Channel)}. "
                        + $"Give {SettingName.Recording} the file that was analysed."
                );
            xml.WriteStartElement("Event");
            xml.WriteAttributeString("Guid", Id($"{created} {index} {mark.Channel} {mark.Type} {mark.Detector}"));
            Children(
                ("EventDefinitionGuid", Id(Types.Contains(mark.Type) ? mark.Type : Types[^1])),
                ("Begin", Time(mark.OnsetSeconds)),
                ("End", Time(mark.OnsetSeconds + mark.DurationSeconds)),
                ("Value", "0"),
                ("ExtraValue", "0"),
                ("DerivationInvID", $"{numbers[0]}"),
                ("DerivationNotInvID", $"{numbers.ElementAtOrDefault(1)}"),
                ("CreatedBy", "SozMap"),
                ("CreatedDate", created),
                ("UpdatedBy", "SozMap"),
                ("UpdatedDate", created)
            );
            xml.WriteEndElement();
        }
        xml.WriteEndDocument();

        string Time(double seconds) =>
            startUtc
                .AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
                .ToString("yyyy-MM-dd'T'HH:mm:ss.fffffff'Z'", CultureInfo.InvariantCulture);

        void Begin(string element, string name, string id)
        {
            xml.WriteStartElement(element);
            xml.WriteAttributeString("Name", name);
            Children(("Description", name), ("IsPredefined", id == HfoCategory ? "true" : "false"), ("Guid", id));
        }

        void Children(params (string Name, string Value)[] children) =>
            Array.ForEach(children, child => xml.WriteElementString(child.Name, child.Value));
    }

    private static string Id(string content) =>
        new Guid(SHA256.HashData(Encoding.UTF8.GetBytes($"SozMap {content}")).AsSpan(0, 16)).ToString();
}
