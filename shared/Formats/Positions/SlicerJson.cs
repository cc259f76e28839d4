using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;

namespace SozMap.Formats.Positions;

/// <summary>The points of 3D Slicer's .mrk.json.</summary>
internal static class SlicerJson
{
    public static PositionFile Read(string text, string name)
    {
        try
        {
            using var json = JsonDocument.Parse(text, new() { AllowTrailingCommas = true });
            var lists = json
                .RootElement.GetProperty("markups")
                .EnumerateArray()
                .Where(list => Text(list, "type") is not ("ROI" or "Plane" or "Angle"))
                .Where(list => list.TryGetProperty("controlPoints", out _))
                .ToList();
            var systems = lists.Select(list => Text(list, "coordinateSystem")).Distinct().ToList();
            if (systems.Count > 1)
                throw new InputException(
                    $"{name} holds lists in different coordinate systems. Save it again in Slicer."
                );
            var statement = systems is [{ } system]
                ? FrameWords.OfSlicer(system)
                : FrameStatement.Doubtful("has no coordinateSystem");
            var file = new PositionFile([], [], statement, "mm");
            foreach (var list in lists)
                Add(list, file, name);
            return file;
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or ArgumentException
            )
        {
            throw new InputException(
                $"{name} is not a whole markups file of 3D Slicer. Save the point list again, as .mrk.json.",
                error
            );
        }
    }

    private static void Add(JsonElement list, PositionFile file, string name)
    {
        // The unit is a word, or a coded term that begins with it.
        if (
            list.TryGetProperty("coordinateUnits", out var unit)
            && (unit.ValueKind == JsonValueKind.Array ? unit.EnumerateArray().FirstOrDefault() : unit).GetString()
                != "mm"
        )
            throw new InputException(
                $"{name} does not give millimetres. Set Slicer's unit of length to mm, and save it again."
            );
        foreach (var point in list.GetProperty("controlPoints").EnumerateArray())
        {
            var label = ContactName.Clean(Text(point, "label") ?? "");
            if (label.Length == 0)
                throw new InputException($"{name} has a point without a label. Name each point after its contact.");
            if (
                Text(point, "positionStatus") is not (null or "defined")
                || !point.TryGetProperty("position", out var at)
            )
                file.Unplaced.Add(label);
            else if (file.Contacts.Count > AnatomyLimits.Contacts)
                throw new InputException(
                    $"{name} has more than {AnatomyLimits.Contacts} points. Give one patient's contacts."
                );
            else if (file.Contacts.Exists(other => other.Contact.Name == label))
                throw new InputException(
                    $"{name} has two points called {Wording.Short(label)}. Name each after its contact."
                );
            else if (at.EnumerateArray().Select(number => number.GetDouble()).ToList() is [var x, var y, var z])
                file.Contacts.Add(new(new() { Name = label, Position = new(x, y, z) }));
            else
                throw new JsonException("A position has three numbers.");
        }
    }

    private static string? Text(JsonElement parent, string member) =>
        parent.TryGetProperty(member, out var value) ? value.GetString() : null;
}
