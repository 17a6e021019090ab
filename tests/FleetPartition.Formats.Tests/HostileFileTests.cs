using System.Buffers.Binary;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Tests;

public class HostileFileTests
{
    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string SamplePath(string name) => Path.Combine(AppContext.BaseDirectory, "Samples", name);

    [Fact]
    public void Xml_resolves_no_entity_from_outside_or_inside()
    {
        foreach (var definition in new[] { $"SYSTEM \"{new Uri(SamplePath("robots.csv"))}\"", "\"mower-2\"" })
        {
            var message = RefusalOf(
                Text(
                    "a.kml",
                    $"<!DOCTYPE kml [<!ENTITY e {definition}>]><kml><Placemark><name>&e;</name></Placemark></kml>"
                )
            );
            Assert.Contains("undeclared entity", message);
            Assert.DoesNotContain("mower-2", message);
        }
    }

    [Fact]
    public void An_upload_cannot_name_a_file_on_the_disk()
    {
        var yaml = Text("map.yaml", TextOf(Sample("room.yaml")).Replace("room.pgm", SamplePath("room.pgm")));
        Assert.Contains("is missing", RefusalOf(yaml));
        var fromArchive = Assert.Throws<InvalidProblemException>(() =>
            ReadWith(Zip("a.zip", yaml), new() { OpenCompanion = _ => Sample("room.pgm") })
        );
        Assert.Equal("FILE_MISSING", fromArchive.Reason);
    }

    [Theory]
    [InlineData("[", "depth")]
    [InlineData("<a>", "nesting")]
    [InlineData("GEOMETRYCOLLECTION(", "nesting")]
    public void Deep_nesting_is_refused(string opening, string cause) =>
        Assert.Contains(cause, RefusalOf(Text("map", Repeat(opening, 100_000))));

    [Fact]
    public void An_archive_that_unpacks_past_the_limit_is_refused() =>
        Assert.Contains(
            "bytes when unpacked",
            RefusalOf(Zip("a.zip", new NamedFile("doc.kml", new byte[MapReader.MaxFileBytes + 1])))
        );

    [Fact]
    public void An_archive_that_understates_its_size_is_refused()
    {
        var bytes = Zip("a.zip", Text("a.wkt", "POLYGON((0 0,1 0,0 1))" + Repeat(" ", 100_000))).Content.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 50);
        Assert.Contains("checksum", RefusalOf(new NamedFile("a.zip", bytes)));
    }

    [Fact]
    public void Archives_hold_one_map_few_entries_and_no_archive()
    {
        Assert.Contains("one at a time", RefusalOf(Zip("a.zip", Samples("field.kml field.wkt"))));
        Assert.Contains("inside an archive", RefusalOf(Zip("a.zip", Zip("b.zip", Sample("field.kml")))));
        Assert.Contains(
            "entries",
            RefusalOf(Zip("a.zip", [.. Enumerable.Range(0, Limits.ArchiveEntries + 1).Select(i => Text($"{i}", "x"))]))
        );
    }

    [Theory]
    [InlineData("P5 9000 9000 255 ", "limit of 64,000,000 pixels")]
    [InlineData("P5 99999999999999999999 1 255 ", "pixels a side")]
    [InlineData("P5 100 100 255 abc", "cut short")]
    public void An_image_is_held_to_its_limits_before_it_is_decoded(string image, string cause) =>
        Assert.Contains(cause, RefusalOf(Sample("room.yaml"), Text("room.pgm", image)));

    [Theory]
    [MemberData(nameof(ReadingTests.TextSamples), MemberType = typeof(ReadingTests))]
    [InlineData("outline.poly")]
    [InlineData("field.shp")]
    [InlineData("field.gpkg")]
    [InlineData("field.csv")]
    [InlineData("field.geojsons")]
    [InlineData("corners.csv")]
    [InlineData("track.gpx")]
    [InlineData("taskdata.xml")]
    [InlineData("room.yaml room.pgm")]
    public void Every_reader_holds_the_limit_on_vertices(string names)
    {
        var refusal = Assert.Throws<InvalidProblemException>(() =>
            MapReader.Read(Samples(names), new() { MaxVertices = 4 }, TestContext.Current.CancellationToken)
        );
        Assert.Equal("TOO_MANY_VERTICES", refusal.Reason);
        Assert.Contains("limit of 4 vertices", refusal.Message);
    }

    [Theory]
    [InlineData("[", "0,", "JSON values")]
    [InlineData("<a>", "<b/>", "XML elements")]
    public void A_flood_of_nodes_is_refused_before_it_is_stored(string opening, string node, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InvalidProblemException>(() =>
                    ReadWith(Text("map", opening + Repeat(node, 200_000)), new() { MaxVertices = 10 })
                )
                .Message
        );

    [Fact]
    public void A_message_carries_no_control_character_and_no_long_echo()
    {
        var message = RefusalOf(Text("a\u001b[2J\n.json", $$"""{"type":"\u001b[2J{{Repeat("x", 5000)}}"}"""));
        Assert.DoesNotContain(message, char.IsControl);
        Assert.InRange(message.Length, 1, 300);
    }
}
