using System.Globalization;
using System.Text.Json;

namespace FleetPartition.Formats.Tests.Exports;

/// <summary>A mission item. Its parameters are numbered from 0, and a null is NaN.</summary>
internal sealed record Item(int Command, int Frame, double[] Parameters)
{
    public Position Place => new(Parameters[5], Parameters[4]);

    public double Height => Parameters[6];
}

/// <summary>
/// What a ground station has after loading a file. Loading fails where the program's own parser does.
/// </summary>
internal sealed record Loaded(Position Home, Item[] Items, (bool IsInclusion, Position[] Ring)[] Fence)
{
    public Item[] Waypoints => Array.FindAll(Items, item => item.Command == 16);

    /// <summary>By the keys and types that QGroundControl requires in src/MissionManager.</summary>
    public static Loaded ByQGroundControl(NamedFile file)
    {
        using var document = JsonDocument.Parse(file.Content);
        var root = document.RootElement;
        var mission = root.GetProperty("mission");
        var fence = root.GetProperty("geoFence");
        Assert.Equal("Plan", root.GetProperty("fileType").GetString());
        Assert.NotEmpty(root.GetProperty("groundStation").GetString()!);
        Assert.Equal([1, 2, 2], new[] { root, fence, root.GetProperty("rallyPoints") }.Select(VersionOf));
        Assert.Equal(0, mission.GetProperty("firmwareType").GetInt32());
        Assert.Empty(root.GetProperty("rallyPoints").GetProperty("points").EnumerateArray());
        Assert.Empty(fence.GetProperty("circles").EnumerateArray());
        return new(
            PlaceOf(mission.GetProperty("plannedHomePosition"), length: 3),
            [.. mission.GetProperty("items").EnumerateArray().Select(ItemOf)],
            [.. fence.GetProperty("polygons").EnumerateArray().Select(PolygonOf)]
        );

        static int VersionOf(JsonElement element) => element.GetProperty("version").GetInt32();

        static Position PlaceOf(JsonElement place, int length)
        {
            Assert.Equal(length, place.GetArrayLength());
            Assert.InRange(place[0].GetDouble(), -90, 90);
            Assert.InRange(place[1].GetDouble(), -180, 180);
            return new(place[1].GetDouble(), place[0].GetDouble());
        }

        static Item ItemOf(JsonElement item)
        {
            Assert.Equal("SimpleItem", item.GetProperty("type").GetString());
            Assert.True(item.GetProperty("autoContinue").GetBoolean());
            Assert.Equal(7, item.GetProperty("params").GetArrayLength());
            var parameters = item.GetProperty("params")
                .EnumerateArray()
                .Select(value => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble());
            return new(item.GetProperty("command").GetInt32(), item.GetProperty("frame").GetInt32(), [.. parameters]);
        }

        static (bool, Position[]) PolygonOf(JsonElement polygon)
        {
            Assert.Equal(1, VersionOf(polygon));
            return (
                polygon.GetProperty("inclusion").GetBoolean(),
                [.. polygon.GetProperty("polygon").EnumerateArray().Select(place => PlaceOf(place, length: 2))]
            );
        }
    }

    /// <summary>
    /// Mission Planner takes row 0 for home. ArduPilot ends a fence's polygon by the count in its vertices.
    /// </summary>
    public static Loaded ByMissionPlanner(NamedFile file)
    {
        var lines = TextOf(file).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("QGC WPL 110", lines[0]);
        var rows = lines[1..].Select(RowOf).ToArray();
        List<(bool, Position[])> fence = [];
        for (var i = 1; i < rows.Length && rows[i].Command is 5001 or 5002; i += (int)rows[i].Parameters[0])
        {
            var ring = rows[i..(i + (int)rows[i].Parameters[0])];
            Assert.Single(ring.Select(vertex => (vertex.Command, vertex.Parameters[0])).Distinct());
            fence.Add((ring[0].Command == 5001, Array.ConvertAll(ring, vertex => vertex.Place)));
        }
        return new(rows[0].Place, fence.Count > 0 ? [] : rows[1..], [.. fence]);

        static Item RowOf(string line, int index)
        {
            var cells = line.Split('\t');
            Assert.Equal((12, $"{index}", "1"), (cells.Length, cells[0], cells[11]));
            return new(
                int.Parse(cells[3], CultureInfo.InvariantCulture),
                int.Parse(cells[2], CultureInfo.InvariantCulture),
                Array.ConvertAll(cells[4..11], cell => double.Parse(cell, CultureInfo.InvariantCulture))
            );
        }
    }
}
