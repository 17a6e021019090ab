using Microsoft.Data.Sqlite;

namespace FleetPartition.Formats.Tests;

public class GeoPackageTests
{
    /// <summary>A header with no envelope, and the little-endian mark of the geometry after it.</summary>
    private const string Header = "47500001E6100000";

    /// <summary>The sample after some statements.</summary>
    private static NamedFile Edited(string sql)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, Sample("field.gpkg").Content.Span);
            using (var database = new SqliteConnection($"Data Source={path};Pooling=False"))
            {
                database.Open();
                using var command = database.CreateCommand();
                command.CommandText = "PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF;" + sql;
                command.ExecuteNonQuery();
            }
            return new("a.gpkg", File.ReadAllBytes(path));
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string Register(string table) =>
        $"INSERT INTO gpkg_geometry_columns VALUES ('{table}', 'geom', 'POLYGON', 4326, 0, 0);";

    [Theory]
    [InlineData("")]
    [InlineData("PRAGMA journal_mode = WAL")]
    [InlineData(
        "ALTER TABLE field RENAME TO \"a\"\"; DROP TABLE b\"; "
            + "UPDATE gpkg_geometry_columns SET table_name = 'a\"; DROP TABLE b'"
    )]
    [InlineData("ALTER TABLE field ADD COLUMN name AS (zeroblob(2000000000))")]
    public void It_gives_the_field_whatever_its_schema_holds(string sql)
    {
        var map = Read(Edited(sql));
        Assert.Equal(FieldArea, Ground(map).Area, 1e-15);
        Assert.Empty(map.Notices);
    }

    [Fact]
    public void A_table_is_a_layer()
    {
        var file = Edited(
            $"CREATE TABLE no_go AS SELECT geom FROM field WHERE fid = 2; {Register("no_go")} "
                + $"CREATE TABLE soil AS SELECT geom FROM field; {Register("soil")} "
                + "DELETE FROM field WHERE fid = 2; UPDATE field SET role = NULL"
        );
        Assert.Contains("\"field\", \"soil\"", RefusalOf(file));
        Assert.Equal(FieldArea, Ground(ReadWith(file, new() { Layer = "field" })).Area, 1e-15);
    }

    [Theory]
    [InlineData(
        "CREATE VIEW endless AS WITH RECURSIVE n(geom) AS (SELECT NULL UNION ALL SELECT geom FROM n) SELECT * FROM n;"
    )]
    [InlineData("CREATE VIRTUAL TABLE endless USING fts5(geom);")]
    public void A_view_or_a_virtual_table_is_named_and_never_run(string sql)
    {
        Assert.Contains("\"endless\"", Assert.Single(Read(Edited(sql + Register("endless"))).Notices).Message);
        Assert.Contains(
            "cannot be read",
            RefusalOf(Edited((sql + Register("endless")).Replace("endless", "obstacles")))
        );
        Assert.Contains(
            "no GeoPackage",
            RefusalOf(Edited("DROP TABLE gpkg_geometry_columns;" + sql.Replace("endless", "gpkg_geometry_columns")))
        );
    }

    [Theory]
    [InlineData("010700000001000000", 1000, "nesting")]
    [InlineData("010300000001000000FFFFFF7F", 1, "damaged")]
    [InlineData("010A00000001000000010800000000000000", 1, "curved edge")]
    [InlineData("010F000000", 1, "type 15")]
    public void A_geometry_is_held_to_the_limits(string wkb, int times, string cause) =>
        Assert.Contains(
            cause,
            RefusalOf(Edited($"UPDATE field SET geom = x'{Header}{string.Concat(Enumerable.Repeat(wkb, times))}'"))
        );
}
