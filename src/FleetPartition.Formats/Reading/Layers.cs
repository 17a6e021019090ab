using FleetPartition.Formats.Features;

namespace FleetPartition.Formats.Reading;

/// <summary>Makes one map of the layers of an archive or a database.</summary>
internal static class Layers
{
    public static MapContents Combine(List<MapContents> read, CancellationToken cancellation)
    {
        var layers = read.FindAll(layer => layer.IsWholeMap || layer.Features.Count > 0);
        if (layers.Count > 1 && layers.Exists(layer => layer.IsWholeMap))
            throw layers[0]
                .File.SeveralLayers(
                    layers.Select(layer => layer.File.BaseName),
                    $"it is one of {layers.Count} maps that cannot be combined: "
                        + $"{Listing.Of(layers.Select(layer => layer.File.BaseName))}. "
                        + $"Give one at a time, or pick with --layer."
                );
        var map = layers.Count > 1 ? layers.MaxBy(Rank)! : layers.FirstOrDefault(read[0]);
        if (layers.Count == 1)
            TakeAsOnlyLayer(map);
        if (map.IsWholeMap)
        {
            map.Request.Selection.RequireWhole(map);
            return map;
        }

        layers.ForEach(Reprojection.ToWgs84);
        var frame = FrameRules.Foresee(map);
        foreach (var layer in layers.Where(layer => layer != map))
        {
            var move = Reprojection.Into(map, frame, layer, layer.Outlines);
            layer.Features.ForEach(feature => feature.Move(move));
        }

        map.Features.AddRange(layers.Where(layer => layer != map).SelectMany(layer => layer.Features));
        map.HasFleetLayer = layers.Exists(layer => layer.LayerPath.Any(Vocabulary.NamesFleet));
        new FeatureSorter(map, cancellation).Sort();
        foreach (var layer in layers.Where(layer => layer.HasGuessedLetters))
            GuessedLetters.Check(map, layer.File);
        return map;
    }

    /// <summary>The plan is in the coordinates of the layer that is most likely the ground.</summary>
    private static (bool, bool, bool, bool) Rank(MapContents layer) =>
        (
            layer.Request.Selection.Picks(layer),
            !layer.LayerPath.Any(Vocabulary.NamesObstacle) && layer.Features.Exists(feature => feature.HasOutline),
            Vocabulary.NamesGround(layer.Name),
            layer.File.Extension == ".shp"
        );

    /// <summary>The name of the only layer cannot set obstacles apart from anything.</summary>
    private static void TakeAsOnlyLayer(MapContents map)
    {
        map.LayerPath = [];
        if (
            map.Request is { Purpose: Purpose.Map, Selection.IsGiven: false }
            && Vocabulary.NamesObstacle(map.Name)
            && map.Features.TrueForAll(feature => Roles.Of(feature) == Role.Ground && feature.StatedRole == "")
        )
            map.Note(
                "READ_AS_GROUND",
                $"{Refusal.Quote(map.Name)} is named as obstacles, but was given as the map, "
                    + $"so it was taken as ground. "
                    + $"Obstacles go in --obstacles."
            );
    }
}
