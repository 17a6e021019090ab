using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Features;

/// <summary>Sorts features into ground, obstacles, zones and robots, by the same rules for every format.</summary>
/// <remarks>Each feature is used, left out by the caller's pick, named in a notice, or refused.</remarks>
internal sealed class FeatureSorter(MapContents map, CancellationToken cancellation)
{
    private readonly List<Feature> features = [.. map.Features];
    private readonly FeatureRobots robots = new(map);
    private readonly HashSet<Feature> robotFeatures = [];
    private readonly List<(Feature Feature, int FirstArea)> parcels = [];

    private Purpose Purpose => map.Request.Purpose;

    private List<Feature> Ground => features.FindAll(feature => feature is { Role: Role.Ground, Polygons.Count: > 0 });

    public void Sort()
    {
        foreach (var feature in features)
        {
            cancellation.ThrowIfCancellationRequested();
            feature.Role = Purpose == Purpose.Obstacles && feature.StatedRole == "" ? Role.Obstacle : Roles.Of(feature);
        }

        AddTracks();
        var leftOut = map.Request.Selection.Apply(map, features);
        Corridors.Widen(map, features, cancellation);
        var paths = new Paths(map, features);
        paths.CloseThoseWithRoles();
        if (Purpose == Purpose.Map)
        {
            RequireGround();
            NoteRecognisedObstacles();
            if (!map.Request.Selection.PicksLayers)
                GroundLayers.Settle(map, features);
            paths.FindBoundary();
            Overlaps.Note(map, Ground, leftOut, cancellation);
            map.Request.Selection.Suggest(map, Ground.FindAll(IsParcel));
        }
        else if (Purpose == Purpose.Previous)
        {
            paths.CloseDrawnRegions();
        }

        paths.NoteOutlines();
        features.ForEach(AddPolygons);
        map.Parcels.AddRange(Parcel.AllOf(parcels));
        AddRobots();
        NoteIgnored(
            features.Where(feature => feature.Lines.Count > 0),
            "These lines were not taken as outlines, and were ignored"
        );
        IgnoredAttributes.Note(map, features, robotFeatures);
    }

    private static bool IsParcel(Feature feature) => feature.StatedRole == "" && feature.Attribute("robot_id") is null;

    /// <summary>A track is neither an outline nor a robot, so the stages after this do not see it.</summary>
    private void AddTracks()
    {
        foreach (var feature in features.Where(feature => feature.Role == Role.Track))
        {
            var text = feature.First(["width"])!;
            var width = Units.LengthOf(text, map, "the tracks' widths")
                ?? throw feature.Malformed($"has the width {Refusal.Quote(text)}, which is no length.");
            var lines = feature.Lines.Concat(feature.Points.Select(point => new[] { point }));
            map.Tracks.AddRange(lines.Select(line => new Track { Line = line, Width = width }));
        }

        features.RemoveAll(feature => feature.Role == Role.Track);
        if (features.FindAll(feature => feature.StatedRole == "track") is { Count: > 0 } unknown)
            map.Note(
                "TRACK_HAS_NO_WIDTH",
                $"These tracks have no \"width\", so they do not count as finished ground: {Listing.Of(unknown)}."
            );
    }

    /// <summary>A folder that holds the field as well does not say which of its polygons are obstacles.</summary>
    private void RequireGround()
    {
        if (features.Exists(feature => feature is { Role: Role.Ground, HasOutline: true }))
            return;
        var obstacles = features.FindAll(feature => feature is { Role: Role.Obstacle, Polygons.Count: > 0 });
        var named = obstacles.FindAll(feature => feature.StatedRole == "" && Roles.IsNamedGround(feature));
        named.ForEach(feature => feature.Role = Role.Ground);
        if (named.Count > 0)
            map.Note(
                "READ_AS_GROUND",
                $"These are among the obstacles, but were taken as ground by their names: {Listing.Of(named)}."
            );
        else if (obstacles.Count > 0)
            throw map.File.Refuse(
                "NO_WORKSPACE",
                $"it holds no polygon but obstacles: {Listing.Of(obstacles)}. "
                    + $"To divide one, give it the role \"workspace\", or pick it with --where or --layer."
            );
    }

    private void NoteRecognisedObstacles()
    {
        var recognised = features.FindAll(feature =>
            feature is { Role: Role.Obstacle, StatedRole: "", Polygons.Count: > 0 }
        );
        if (recognised.Count > 0)
            map.Note(
                "READ_AS_OBSTACLES",
                $"These were taken as obstacles by their name, type, folder or layer: {Listing.Of(recognised)}. "
                    + $"An attribute \"role\" overrules that."
            );
    }

    private void AddPolygons(Feature feature)
    {
        if (
            feature is { Role: Role.Obstacle or Role.Zone, StatedRole: not "" }
            && feature.Points.Count + feature.Lines.Count > 0
        )
            throw feature.Malformed(
                $"has the role {Refusal.Quote(feature.StatedRole)} but encloses no ground. Draw it as a polygon."
            );
        if (feature.Polygons.Count == 0)
            return;
        var robotId = feature.First(["robot_id"]);
        switch (feature.Role)
        {
            case Role.Ground when robotId is not null:
                map.Areas.AddRange(feature.Polygons);
                map.Regions.Add(new() { RobotId = robotId, Shapes = feature.Polygons });
                robots.AddRegion(feature, robotId);
                robotFeatures.Add(feature);
                break;
            case Role.Ground:
                if (IsParcel(feature))
                    parcels.Add((feature, map.Areas.Count));
                map.Areas.AddRange(feature.Polygons);
                break;
            case Role.Obstacle:
                map.Obstacles.AddRange(feature.Polygons);
                break;
            case Role.Zone:
                var effort = feature.Number(["effort"]) ?? throw feature.Malformed("is a zone but has no \"effort\".");
                map.Zones.Add(new() { Shapes = feature.Polygons, Effort = effort });
                break;
            case Role.Previous:
                var owner = robotId
                    ?? DrawnPlan.NameOf(feature)
                    ?? throw feature.Malformed("is a previous region but has no \"robot_id\".");
                map.Previous.Add(new() { Shapes = feature.Polygons, RobotId = owner });
                break;
        }
    }

    private void AddRobots()
    {
        var groundLayers = Ground.Select(feature => feature.Layer).ToHashSet();
        List<Feature> obstacles = [];
        List<Feature> others = [];
        foreach (var feature in features.Where(feature => feature.Points.Count > 0 || !feature.HasGeometry))
        {
            if (!feature.HasGeometry)
            {
                if (robots.TryAddUnplaced(feature))
                    robotFeatures.Add(feature);
                else
                    others.Add(feature);
            }
            else if (feature.Role == Role.Obstacle && !FeatureRobots.IsMarked(feature))
            {
                obstacles.Add(feature);
            }
            else if (MayHoldRobots(feature.Layer, groundLayers) || FeatureRobots.IsMarked(feature))
            {
                robots.AddPoints(feature);
                robotFeatures.Add(feature);
            }
            else
            {
                others.Add(feature);
            }
        }

        robots.Finish();
        NoteIgnored(obstacles, "These obstacles are points, which enclose no ground, and were ignored");
        NoteIgnored(others, "These are neither ground nor robots, and were ignored");
    }

    /// <summary>A layer of points beside the field may as well be trees or soil samples.</summary>
    private bool MayHoldRobots(MapContents layer, HashSet<MapContents> groundLayers) =>
        layer.LayerPath.Any(Vocabulary.NamesFleet)
        || (Purpose == Purpose.Fleet && !map.HasFleetLayer)
        || (layer.PointsAreRobots && (layer.LayerPath is [] || groundLayers.Contains(layer)));

    private void NoteIgnored(IEnumerable<Feature> ignored, string cause)
    {
        if (ignored.Any())
            map.Note("FEATURES_IGNORED", $"{cause}: {Listing.Of(ignored)}.");
    }
}
