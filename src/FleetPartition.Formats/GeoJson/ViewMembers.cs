using System.Text.Json;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>The members of a case that a viewer needs and cannot work out. No reader uses them.</summary>
internal static class ViewMembers
{
    /// <summary>A polynomial through this many points each way follows a projection across a country.</summary>
    private const int PointsEachWay = 5;

    /// <summary>In metres. The points reach well past a small map, so that its surroundings line up too.</summary>
    private const double LeastSpan = 20_000;

    public static void WriteViewMembers(this Utf8JsonWriter json, ImportedMap map)
    {
        if (map.Parcels.Count > 1)
            json.WriteObjects("parcels", map.Parcels, parcel => WriteParcel(json, parcel));
        var workspace = map.Problem.Workspace;
        var outlines = workspace.Areas.SelectMany(area => area.Shell);
        if (workspace.Frame != Frame.Planar || !outlines.Any())
            return;
        if (MapUnit.Of(workspace.Frame, map.Placement, outlines) is { IsKnown: true } unit)
            json.WriteNumber("metres_per_unit", unit.IsMetre ? 1 : unit.Metres);
        if (ControlPoints(map.Placement, outlines) is [_, ..] points)
            json.WriteObjects("control_points", points, point =>
            {
                json.WritePosition("map", point.Map);
                json.WritePosition("wgs84", point.Degrees);
            });
    }

    private static void WriteParcel(Utf8JsonWriter json, Parcel parcel)
    {
        if (parcel.Name is { } name)
            json.WriteString("name", Refusal.Printable(name));
        if (parcel.Layer is { } layer)
            json.WriteString("layer", Refusal.Printable(layer));
        json.WriteNumber("first_polygon", parcel.FirstArea);
        json.WriteNumber("polygon_count", parcel.AreaCount);
    }

    /// <summary>A square grid over the map, row by row, or nothing if the map has no place on the globe.</summary>
    private static List<(Position Map, Position Degrees)> ControlPoints(
        MapPlacement placement,
        IEnumerable<Position> outlines
    )
    {
        if (Projections.Of(placement.Crs, outlines.First()) is not { Plane: not null } conversion)
            return [];
        var bounds = outlines.Bounds();
        var span = Math.Max(bounds.MaxExtent, LeastSpan / conversion.System.Unit);
        var offsets = Enumerable.Range(0, PointsEachWay).Select(i => span * (i / (PointsEachWay - 1.0) - 0.5)).ToList();
        var points = offsets
            .SelectMany(north => offsets.Select(east => new Position(bounds.Centre.X + east, bounds.Centre.Y + north)))
            .Select(point => (Map: point, Degrees: conversion.ToDegrees(point)))
            .ToList();
        return points.TrueForAll(point => double.IsFinite(point.Degrees.X + point.Degrees.Y)) ? points : [];
    }
}
