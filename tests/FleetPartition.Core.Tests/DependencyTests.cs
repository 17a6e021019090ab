using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FleetPartition.Core.Tests;

/// <summary>Dependencies point one way, between the library's folders and between the projects.</summary>
public partial class DependencyTests
{
    private static readonly Dictionary<string, string[]> FolderMayUse = new()
    {
        ["Problems"] = [],
        ["Results"] = [],
        ["Recovery"] = [],
        ["Scheduling"] = [],
        ["Geometry"] = ["Recovery"],
        ["Meshing"] = ["Geometry"],
        ["Dividing"] = ["Geometry"],
        ["Cleaning"] = ["Geometry", "Recovery"],
        ["Cells"] = ["Geometry", "Meshing"],
        ["Travel"] = ["Geometry", "Meshing", "Recovery"],
        ["HertLumelsky"] = ["Geometry", "Dividing", "Cells"],
        ["Compact"] = ["Geometry", "Meshing", "Dividing", "Recovery", "Scheduling"],
        // The verifier sees nothing of the methods, their mesh or their measure of work.
        ["Verification"] = ["Geometry", "Cleaning", "Scheduling"],
        ["Planning"] =
        [
            "Geometry",
            "Cleaning",
            "Dividing",
            "HertLumelsky",
            "Compact",
            "Travel",
            "Verification",
            "Recovery",
            "Scheduling",
        ],
        ["Routing"] = ["Geometry", "Cleaning", "Meshing", "Compact", "Verification", "Recovery", "Scheduling"],
        ["Balancing"] =
        [
            "Geometry",
            "Cleaning",
            "Compact",
            "Planning",
            "Reporting",
            "Routing",
            "Verification",
            "Recovery",
            "Scheduling",
        ],
        ["Reporting"] = ["Geometry", "Cleaning", "Cells", "Travel", "Verification", "Recovery"],
    };

    private static readonly Dictionary<string, string[]> ProjectMayUse = new()
    {
        ["Core"] = [],
        ["Contracts"] = [],
        ["Formats"] = ["Core"],
        ["Jobs"] = ["Core", "Contracts"],
        ["Server"] = ["Core", "Contracts", "Formats", "Jobs"],
        ["Cli"] = ["Core", "Contracts", "Formats", "Jobs", "Server"],
    };

    private static DirectoryInfo Source
    {
        get
        {
            var folder = new DirectoryInfo(AppContext.BaseDirectory);
            while (!File.Exists(Path.Combine(folder.FullName, "FleetPartition.sln")))
                folder = folder.Parent!;
            return new DirectoryInfo(Path.Combine(folder.FullName, "src"));
        }
    }

    [Fact]
    public void Each_folder_of_the_library_uses_only_the_stages_before_it()
    {
        var folders = Source
            .GetDirectories("FleetPartition.Core")[0]
            .GetDirectories()
            .Where(folder => folder.Name is not ("bin" or "obj"))
            .ToArray();
        Assert.Equal(FolderMayUse.Keys.Order(), folders.Select(folder => folder.Name).Order());
        Assert.Empty(
            from folder in folders
            from file in folder.GetFiles("*.cs", SearchOption.AllDirectories)
            from used in FolderReference()
                .Matches(File.ReadAllText(file.FullName))
                .Select(match => match.Groups[1].Value)
            where used != folder.Name && !FolderMayUse[folder.Name].Contains(used)
            select $"{folder.Name}/{file.Name} uses {used}"
        );
    }

    [Fact]
    public void Only_the_list_of_fallbacks_catches_an_exception()
    {
        var files = Source.GetDirectories("FleetPartition.Core")[0].GetFiles("*.cs", SearchOption.AllDirectories);
        var catching = files.Where(file =>
            File.ReadLines(file.FullName).Any(line => line.TrimStart().StartsWith("catch", StringComparison.Ordinal))
        );

        // SideBySide only carries an exception to the calling thread, which throws it again.
        Assert.Equal(["Fallbacks.cs", "SideBySide.cs"], catching.Select(file => file.Name).Order());
    }

    [Fact]
    public void Each_project_uses_only_the_projects_below_it()
    {
        var projects = Source.GetDirectories().SelectMany(folder => folder.GetFiles("*.csproj")).ToArray();
        Assert.NotEmpty(projects);
        Assert.Empty(
            from project in projects
            from reference in XDocument.Load(project.FullName).Descendants("ProjectReference")
            let used = ShortName(reference.Attribute("Include")!.Value)
            where !ProjectMayUse[ShortName(project.Name)].Contains(used)
            select $"{project.Name} uses {used}"
        );
    }

    [Fact]
    public void The_library_needs_only_its_two_geometry_libraries() =>
        Assert.Equal(
            ["NetTopologySuite", "Clipper2Lib"],
            typeof(Partitioner)
                .Assembly.GetReferencedAssemblies()
                .Select(assembly => assembly.Name!)
                .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
        );

    private static string ShortName(string projectFile) => projectFile.Split('.')[^2];

    [GeneratedRegex(@"FleetPartition\.Core\.(\w+)")]
    private static partial Regex FolderReference();
}
