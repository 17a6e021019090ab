namespace FleetPartition.Core.Tests.Properties;

/// <summary>Problems that once broke the code, kept with their options at full precision in the folder Cases.</summary>
public class KeptCaseTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Cases");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder).Select(Path.GetFileName).OfType<string>().Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_kept_case_keeps_every_promise(string name) => CaseFile.Read(Path.Combine(Folder, name)).Driven(name);

    [Fact]
    public void A_case_file_holds_the_whole_problem()
    {
        var path = Path.GetTempFileName() + ".geojson";
        var problem = Floors.Of(3).Problem;
        try
        {
            CaseFile.Write(path, problem);
            Assert.Equal(problem.Bytes(), CaseFile.Read(path).Bytes());
        }
        finally
        {
            File.Delete(path);
            File.Delete(path[..^".geojson".Length]);
        }
    }
}
