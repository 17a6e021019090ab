using FleetPartition.Formats.Reading;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Features;

/// <summary>Turns the lines that are meant as outlines into polygons, and names the others.</summary>
internal sealed class Paths(MapContents map, List<Feature> features)
{
    /// <summary>
    /// A path that polygons mostly fill goes round them, as a fence or a lap does, and is not the ground.
    /// </summary>
    private const double MostFilled = 0.5;

    /// <summary>Each is tested against every polygon, and a boundary is among the largest.</summary>
    private const int MostBoundaries = 8;

    private readonly bool inDegrees = map.SeemsInDegrees;
    private readonly List<Feature> taken = [];

    /// <summary>A line that says what it is needs no polygon beside it to be judged by.</summary>
    public void CloseThoseWithRoles()
    {
        foreach (var feature in features.Where(each => each.Lines.Count > 0))
        {
            if (feature.Role == Role.Ground && !Roles.IsGroundRole(feature.StatedRole))
                continue;
            if (feature.Lines.Exists(line => !LineShapes.IsClosed(line) && CanOutline(line)))
                taken.Add(feature);
            Close(feature, CanOutline);
        }
    }

    public void FindBoundary()
    {
        var drawn = features.FindAll(feature => feature is { Role: Role.Ground, Lines.Count: > 0 });
        var ground = features.FindAll(feature => feature is { Role: Role.Ground, Polygons.Count: > 0 });
        if (drawn.Count > 0 && ground.Count == 0)
            OutlineByLines(drawn);
        else
            TakeNamedPaths(drawn, ground);
        if (drawn.Exists(feature => feature.Lines.Count > 0))
            TakeEnclosingPaths(drawn);
    }

    /// <summary>A person may draw a robot's region as a path round it.</summary>
    public void CloseDrawnRegions()
    {
        // An answer's paths are named after its robots too.
        if (features.Exists(feature => feature.Polygons.Count > 0 && feature.Attribute("robot_id") is not null))
            return;
        foreach (var feature in features.Where(feature => feature.Role == Role.Ground))
            Close(feature, IsNearlyClosed);
    }

    public void NoteOutlines()
    {
        if (taken.Count > 0)
            map.Note(
                "LINES_READ_AS_OUTLINES",
                $"Lines were taken as outlines, and closed where they were open: {Listing.Of(taken)}."
            );
    }

    private void OutlineByLines(List<Feature> drawn)
    {
        var lines = drawn.SelectMany(feature => feature.Lines).ToList();
        Predicate<IReadOnlyList<Position>> isOutline =
            lines.Exists(LineShapes.IsClosed) ? LineShapes.IsClosed
            : lines.Exists(IsNearlyClosed) || lines.Count(CanOutline) > 1 ? IsNearlyClosed
            : CanOutline;
        taken.AddRange(drawn.FindAll(feature => feature.Lines.Exists(isOutline)));
        if (!lines.Exists(isOutline))
            throw drawn[0]
                .Layer.File.Refuse(
                    "NO_WORKSPACE",
                    lines is [var only]
                        ? $"it holds no polygon, and its line {LineShapes.Fault(only, inDegrees)}. "
                            + $"Draw the ground as a polygon or a closed line, or give --corridor-width."
                        : $"it holds no polygon, and none of its {lines.Count} lines is closed: {Listing.Of(drawn)}. "
                            + $"Draw the ground as a polygon or one closed line, or give --corridor-width."
                );
        drawn.ForEach(feature => Close(feature, isOutline));
    }

    /// <summary>A path called "boundary" is ground beside polygons elsewhere, which do not make it less so.</summary>
    private void TakeNamedPaths(List<Feature> drawn, List<Feature> ground)
    {
        var bounds = ground.SelectMany(feature => feature.Polygons).SelectMany(shape => shape.Shell).Bounds();
        foreach (var feature in drawn.Where(Roles.IsNamedGround).Where(feature => feature.Lines.Exists(IsApart)))
        {
            taken.Add(feature);
            Close(feature, IsApart);
        }

        bool IsApart(IReadOnlyList<Position> line) => IsNearlyClosed(line) && !line.Bounds().Intersects(bounds);
    }

    /// <summary>
    /// A path round polygons that do not say what they are is the boundary, and they are its obstacles.
    /// </summary>
    private void TakeEnclosingPaths(List<Feature> drawn)
    {
        var ground = features.FindAll(feature => feature is { Role: Role.Ground, Polygons.Count: > 0 });
        var rings = drawn
            .SelectMany(feature => feature.Lines.Where(IsNearlyClosed).Select(line => (Feature: feature, Line: line)))
            .OrderByDescending(ring => Math.Abs(ring.Line.SignedArea()))
            .Take(MostBoundaries)
            .ToList();
        List<Feature> enclosed = [];
        foreach (var (feature, line) in rings)
        {
            var locator = new IndexedPointInAreaLocator(Rings.ToShape([line]).ToPolygon());
            var inside = ground.FindAll(each => each.Role == Role.Ground && IsMostlyIn(locator, each));
            var filled = inside.SelectMany(each => each.Polygons).Sum(shape => Math.Abs(shape.Shell.SignedArea()));
            if (
                inside.Count == 0
                || inside.Exists(IsSaidToBeGround)
                || filled > MostFilled * Math.Abs(line.SignedArea())
            )
                continue;
            Close(feature, each => each == line);
            taken.Add(feature);
            inside.Remove(feature);
            inside.ForEach(each => each.Role = Role.Obstacle);
            enclosed.AddRange(inside);
        }
        if (enclosed.Count > 0)
            map.Note(
                "ENCLOSED_READ_AS_OBSTACLES",
                $"These lie inside a closed path, and were taken as obstacles: {Listing.Of(enclosed)}. "
                    + $"To divide one of them, give it the role \"workspace\" or pick it with --where."
            );
    }

    private static bool IsSaidToBeGround(Feature feature) =>
        feature.StatedRole != ""
        || feature.Attribute("robot_id") is not null
        || Roles.IsNamedGround(feature)
        || (feature.Layer.LayerPath is [var layer, ..] && Vocabulary.NamesGround(layer) && !feature.Layer.HasLines);

    private static bool IsMostlyIn(IndexedPointInAreaLocator locator, Feature feature) =>
        feature
            .Polygons.SelectMany(shape => shape.Shell)
            .Sum(point => locator.Locate(new Coordinate(point.X, point.Y)) == Location.Exterior ? -1 : 1) >= 0;

    private static void Close(Feature feature, Predicate<IReadOnlyList<Position>> isOutline)
    {
        feature.Polygons.AddRange(feature.Lines.FindAll(isOutline).Select(ring => Rings.ToShape([ring])));
        feature.Lines.RemoveAll(isOutline);
    }

    private bool CanOutline(IReadOnlyList<Position> line) => LineShapes.CanOutline(line, inDegrees);

    private bool IsNearlyClosed(IReadOnlyList<Position> line) => LineShapes.IsNearlyClosed(line, inDegrees);
}
