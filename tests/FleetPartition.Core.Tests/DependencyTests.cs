using System.Reflection;
using System.Reflection.Emit;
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
        ["Motion"] = ["Geometry", "Meshing", "Recovery", "Scheduling"],
        ["Cleaning"] = ["Geometry", "Motion", "Recovery"],
        ["Cells"] = ["Geometry", "Meshing"],
        ["HertLumelsky"] = ["Geometry", "Dividing", "Cells"],
        ["Compact"] = ["Geometry", "Meshing", "Dividing", "Recovery", "Scheduling"],
        // The verifier sees nothing of the methods, their mesh, their measure of work or their model of motion.
        ["Verification"] = ["Geometry", "Cleaning", "Recovery", "Scheduling"],
        ["Planning"] =
        [
            "Geometry",
            "Cleaning",
            "Dividing",
            "HertLumelsky",
            "Compact",
            "Motion",
            "Verification",
            "Recovery",
            "Scheduling",
        ],
        ["Routing"] = ["Geometry", "Cleaning", "Motion", "Compact", "Verification", "Recovery", "Scheduling"],
        ["Balancing"] =
        [
            "Geometry",
            "Cleaning",
            "Compact",
            "Meshing",
            "Motion",
            "Planning",
            "Reporting",
            "Routing",
            "Verification",
            "Recovery",
            "Scheduling",
        ],
        ["Shifts"] =
        [
            "Geometry",
            "Cleaning",
            "Compact",
            "Meshing",
            "Motion",
            "Reporting",
            "Routing",
            "Verification",
            "Recovery",
            "Scheduling",
        ],
        ["Reporting"] = ["Geometry", "Cleaning", "Cells", "Meshing", "Motion", "Planning", "Verification", "Recovery"],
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

    private static readonly Dictionary<short, OpCode> Operations = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(operation => operation.Value);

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

    /// <summary>A cleaned problem carries the planner's free space, which could be reached with no mention of its folder.</summary>
    [Fact]
    public void The_verifier_calls_nothing_of_the_model_of_motion_and_no_shared_offset()
    {
        const BindingFlags All =
            BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static
            | BindingFlags.DeclaredOnly;
        var library = typeof(Partitioner).Assembly;
        var called = library
            .GetTypes()
            .Where(type =>
                type.Namespace?.StartsWith("FleetPartition.Core.Verification", StringComparison.Ordinal) == true
            )
            .SelectMany(type => type.GetMethods(All).Concat<MethodBase>(type.GetConstructors(All)))
            .SelectMany(OwnMethodsCalledBy)
            .Select(method => method.DeclaringType!)
            .Distinct()
            .ToArray();

        // These two only hold what the request said.
        string[] ofMotion =
        [
            .. called.Where(type => type.Namespace == "FleetPartition.Core.Motion").Select(type => type.Name).Order(),
        ];
        Assert.Equal(["Surroundings", "Vehicle"], ofMotion);
        Assert.DoesNotContain(called, type => type.Name == "Offsets");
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

    /// <summary>The methods of its own assembly that a method calls, constructs with or makes a delegate of.</summary>
    private static IEnumerable<MethodBase> OwnMethodsCalledBy(MethodBase method)
    {
        const int MethodDefinitions = 0x06;
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length; )
        {
            var operation = Operations[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += operation.Size;
            if (operation.OperandType == OperandType.InlineMethod && code[at + 3] == MethodDefinitions)
                yield return method.Module.ResolveMethod(BitConverter.ToInt32(code, at))!;
            at += operation.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }

    private static string ShortName(string projectFile) => projectFile.Split('.')[^2];

    [GeneratedRegex(@"FleetPartition\.Core\.(\w+)")]
    private static partial Regex FolderReference();
}
