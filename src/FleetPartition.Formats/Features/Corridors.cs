using FleetPartition.Core.Cleaning;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Makes ground of lines and a width.</summary>
internal static class Corridors
{
    private const string Flag = "--corridor-width";

    /// <summary>Replaces the lines that could be ground by their corridors, if the caller gave a width.</summary>
    public static void Widen(MapContents map, List<Feature> features, CancellationToken cancellation)
    {
        if (map.Request.CorridorWidth is null)
            return;
        var drawn = features.FindAll(feature => feature.Role == Role.Ground && feature.Lines.Exists(HasLength));
        if (drawn.Count == 0)
            throw NoLine(map);
        var frame = FrameRules.Decide(map);
        var width = AskedWidth(map)!.Value;
        var lines = drawn.SelectMany(feature => feature.Lines.Where(HasLength));
        var areas = AreasOf(
            map,
            frame,
            lines.Select(line => new Corridor { Line = line, Width = width }),
            cancellation
        );

        var polygons = features.FindAll(feature => feature is { Role: Role.Ground, Polygons.Count: > 0 });
        map.Note(
            "LINES_READ_AS_CORRIDORS",
            $"These lines were taken as corridors: {Listing.Of(drawn)}."
                + (polygons.Count > 0 ? $" These polygons are ground too: {Listing.Of(polygons)}." : "")
        );
        drawn.ForEach(feature => feature.Lines.RemoveAll(HasLength));
        features.RemoveAll(drawn.Where(feature => !feature.HasGeometry).ToHashSet().Contains);

        // Lines that meet make one piece of ground, so all are one feature from here on.
        var attributes = Feature.NoAttributes();
        attributes["role"] = "workspace";
        var ground = drawn[0].Layer.Own(new Feature("the corridor", attributes));
        ground.Polygons.AddRange(areas);
        features.Add(ground);
    }

    public static Shape[] AreasOf(
        MapContents map,
        Frame frame,
        IEnumerable<Corridor> corridors,
        CancellationToken cancellation
    )
    {
        var workspace = new Workspace
        {
            Areas = [],
            Corridors = [.. corridors],
            Frame = frame,
        };
        map.HasCorridors = true;
        return CorridorAreas.Of(workspace, cancellation);
    }

    /// <summary>The width that the caller gave, in the map's unit, or null.</summary>
    public static double? AskedWidth(MapContents map)
    {
        if (map.Request.CorridorWidth is not { } text)
            return null;
        var width = Units.LengthOf(text, map, Flag);
        return width > 0
            ? width
            : throw new InvalidProblemException(
                "INVALID_OPTION",
                "corridorWidth",
                $"{Flag} takes a length above 0, such as 60, 60m or 200ft, not {Refusal.Quote(text)}."
            );
    }

    public static InvalidProblemException NoLine(MapContents map) =>
        map.File.Refuse("NO_WORKSPACE", $"it holds no line for {Flag} to make a corridor of.");

    private static bool HasLength(IReadOnlyList<Position> line) => line.Any(point => point != line[0]);
}
