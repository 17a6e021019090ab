using System.Buffers.Binary;
using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Tests;

public class MutationTests
{
    /// <summary>Set FLEETPARTITION_MUTATIONS for a longer run.</summary>
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("FLEETPARTITION_MUTATIONS"),
        out var rounds
    )
        ? rounds
        : 1_500;

    private static readonly string[] Tokens =
    [
        "-",
        "0",
        "1e308",
        "-1e308",
        "1e-320",
        "NaN",
        "null",
        "[]",
        "{}",
        "\"",
        ",",
        ";",
        " ",
        "\n",
        "(",
        ")",
        "[",
        "]",
        "<",
        ">",
        "&",
        "*",
        "#",
        ":",
        "99999999999",
        "\\ud800",
        "EMPTY",
        "é",
    ];

    [Theory(Timeout = 600_000)]
    [InlineData("field.geojson")]
    [InlineData("field.wkt")]
    [InlineData("field.kml")]
    [InlineData("field-2.gml")]
    [InlineData("field-3.gml")]
    [InlineData("field.plan")]
    [InlineData("field.waypoints")]
    [InlineData("outline.poly")]
    [InlineData("field.gpkg")]
    [InlineData("field.csv")]
    [InlineData("field.geojsons")]
    [InlineData("corners.csv")]
    [InlineData("track.gpx")]
    [InlineData("taskdata.xml")]
    [InlineData("field.shp field.dbf field.prj")]
    [InlineData("field.dbf field.shp")]
    [InlineData("field.prj field.shp")]
    [InlineData("room.yaml room.pgm")]
    [InlineData("room.pgm room.yaml")]
    [InlineData("room-rgb-interlaced.png room.yaml")]
    [InlineData("room-palette.png room.yaml")]
    [InlineData("robots.csv field.geojson")]
    public async Task A_damaged_file_is_refused_clearly_or_read_as_a_sound_problem(string names)
    {
        var files = Samples(names);
        var cancellation = TestContext.Current.CancellationToken;
        var refused = await Task.Run(
            () =>
                Enumerable
                    .Range(0, Rounds)
                    .Count(seed =>
                    {
                        var damaged = Mutate(files[0], seed);
                        var (map, options) =
                            damaged.Name == "robots.csv"
                                ? (files[1..], new ReadOptions { Robots = damaged })
                                : ([damaged, .. files[1..]], null);
                        return IsRefused(seed, damaged, () => AssertSound(MapReader.Read(map, options, cancellation)));
                    }),
            cancellation
        );
        Assert.InRange(refused, files[0].Extension == ".prj" ? 0 : 1, Rounds);
    }

    /// <summary>The damage is done before zipping, since none would get past the checksums.</summary>
    [Theory]
    [InlineData("xl/worksheets/sheet1.xml")]
    [InlineData("xl/sharedStrings.xml")]
    [InlineData("xl/workbook.xml")]
    public void A_damaged_workbook_is_refused_clearly_or_read(string part)
    {
        var parts = Archive
            .Unpack(Sample("robots.xlsx"))
            .ConvertAll(file => file with { Name = file.Name["robots.xlsx/".Length..] });
        var map = Sample("field.geojson");
        var refused = Enumerable
            .Range(0, Rounds / 5)
            .Count(seed =>
            {
                var damaged = Mutate(parts.Single(file => file.Name == part), seed);
                var workbook = Zip("a.xlsx", [damaged, .. parts.Where(file => file.Name != part)]);
                return IsRefused(seed, damaged, () => AssertSound(ReadWith(map, new() { Robots = workbook })));
            });
        Assert.InRange(refused, 1, Rounds / 5 - 1);
    }

    [Fact]
    public void A_damaged_coordinate_system_gives_finite_positions_or_a_refusal()
    {
        var systems = TextOf(Sample("systems.tsv")).Split('\n').SelectMany(line => line.Split('\t').Skip(5)).ToList();
        var shapefile = Sample("field.shp");
        var options = new ReadOptions { Robots = Sample("robots.csv") };
        for (var seed = 0; seed < Rounds / 4; seed++)
        {
            var damaged = Mutate(Text("field.prj", systems[seed % systems.Count]), seed);
            IsRefused(seed, damaged, () =>
                AssertSound(MapReader.Read([shapefile, damaged], options, TestContext.Current.CancellationToken))
            );
        }
    }

    [Fact]
    public void A_damaged_archive_is_refused_or_read_unchanged()
    {
        var archive = Zip("a.kmz", Sample("field.kml"));
        var expected = TextOf(PlanWriter.WriteCase(Read(archive)));
        for (var seed = 0; seed < Rounds; seed++)
        {
            var damaged = Mutate(archive, seed);
            IsRefused(seed, damaged, () => Assert.Equal(expected, TextOf(PlanWriter.WriteCase(Read(damaged)))));
        }
    }

    [Theory]
    [InlineData("field.geojson")]
    [InlineData("field.wkt")]
    [InlineData("field.kml")]
    [InlineData("field-3.gml")]
    [InlineData("field.plan")]
    [InlineData("field.shp")]
    [InlineData("taskdata.xml")]
    [InlineData("track.gpx")]
    [InlineData("room-palette.png room.yaml")]
    public void A_file_cut_short_is_never_read_as_a_smaller_map(string names)
    {
        var files = Samples(names);
        for (var length = 0; length < files[0].Content.Length - 1; length++)
            Assert.NotEmpty(RefusalOf([files[0] with { Content = files[0].Content[..length] }, .. files[1..]]));
    }

    private static bool IsRefused(int seed, NamedFile damaged, Action read)
    {
        var error = Record.Exception(read);
        if (error is not (null or InvalidProblemException { Message.Length: > 20 and < 800 }))
            Assert.Fail($"Seed {seed}: {error}\n{Refusal.Printable(TextOf(damaged), 1500)}");
        return error is not null;
    }

    private static void AssertSound(ImportedMap map)
    {
        Assert.NotEmpty(map.Problem.Workspace.Areas);
        Assert.All(
            map.Problem.Workspace.Areas.Concat(map.Problem.Workspace.Obstacles)
                .SelectMany(Rings.AllRings)
                .SelectMany(ring => ring),
            point => Assert.True(double.IsFinite(point.X) && double.IsFinite(point.Y))
        );
        var again = Record.Exception(() =>
            Assert.Equal(map.Problem.Robots, Read(PlanWriter.WriteCase(map)).Problem.Robots)
        );
        Assert.Null(again);
    }

    private static NamedFile Mutate(NamedFile file, int seed)
    {
        var random = new Random(seed);
        var bytes = file.Content.ToArray().ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 1 << random.Next(1, 7)), bytes.Count - at);
            switch (random.Next(6))
            {
                case 0:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    bytes[at] = (byte)(random.Next(2) * 255);
                    break;
                case 2:
                    bytes.RemoveRange(at, length);
                    break;
                case 3:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case var kind:
                    bytes.RemoveRange(at, kind == 4 ? length : 0);
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
                    break;
            }
        }
        return file with { Content = file.Extension == ".png" ? WithChecksumsMended([.. bytes]) : bytes.ToArray() };
    }

    /// <summary>Otherwise no damage would get past the checksums to the decoder.</summary>
    private static byte[] WithChecksumsMended(byte[] png)
    {
        for (
            var at = 8;
            at + 12 <= png.Length
                && BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(at)) is var length
                && length <= png.Length - at - 12;
            at += 12 + (int)length
        )
            BinaryPrimitives.WriteUInt32BigEndian(
                png.AsSpan(at + 8 + (int)length),
                Crc32.Of(png.AsSpan(at + 4, 4 + (int)length))
            );
        return png;
    }
}
