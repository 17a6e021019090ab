using System.Buffers;
using System.Text.Json;

namespace FleetPartition.Formats.Reading;

/// <summary>Lenient access to JSON that people and many programs write.</summary>
internal static class JsonInput
{
    /// <summary>It starts each text of a sequence in RFC 8142.</summary>
    public const char RecordSeparator = '\x1e';

    /// <summary>A sequence of JSON texts comes back as a list of them.</summary>
    public static JsonDocument Json(this NamedFile file, int maxVertices, CancellationToken cancellation = default)
    {
        var utf8 = WithoutRecordSeparators(file.Utf8());
        try
        {
            var starts = Check(file, utf8.Span, Limits.JsonValues(maxVertices), cancellation);
            return JsonDocument.Parse(
                starts.Count > 1 ? AsList(utf8.Span, starts) : utf8,
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = Limits.Depth + 1,
                }
            );
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw file.Malformed((error.LineNumber ?? 0) + 1, $"it is not valid JSON. {Refusal.Printable(cause)}");
        }
        catch (InvalidOperationException)
        {
            throw file.Malformed("a text in it has an escape that is only half a character.");
        }
    }

    /// <summary>The member of that name in any case, or an undefined element if it is missing or null.</summary>
    public static JsonElement Member(this JsonElement element, string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
            return default;
        if (!element.TryGetProperty(name, out var value))
        {
            foreach (var property in element.EnumerateObject())
                if (property.Name.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase))
                    value = property.Value;
        }
        return value.ValueKind == JsonValueKind.Null ? default : value;
    }

    public static bool Exists(this JsonElement element) => element.ValueKind != JsonValueKind.Undefined;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A string, or the spelling of a number or a truth value.</summary>
    public static string? AsText(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.String => element.GetString(),
            JsonValueKind.Undefined or JsonValueKind.Null => null,
            _ => element.GetRawText(),
        };

    /// <summary>A finite number, quoted or not.</summary>
    public static double? AsNumber(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Number => element.TryGetDouble(out var value) && double.IsFinite(value) ? value : null,
            JsonValueKind.String => Numbers.Parse(element.GetString()),
            _ => null,
        };

    public static Position? AsPosition(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array
        && element.GetArrayLength() >= 2
        && element[0].AsNumber() is { } x
        && element[1].AsNumber() is { } y
            ? new(x, y)
            : null;

    private static ReadOnlyMemory<byte> WithoutRecordSeparators(ReadOnlyMemory<byte> utf8)
    {
        if (!utf8.Span.Contains((byte)RecordSeparator))
            return utf8;
        var blanked = utf8.ToArray();
        blanked.AsSpan().Replace((byte)RecordSeparator, (byte)' ');
        return blanked;
    }

    private static ReadOnlyMemory<byte> AsList(ReadOnlySpan<byte> utf8, List<int> starts)
    {
        var list = new ArrayBufferWriter<byte>(utf8.Length + starts.Count + 2);
        for (var i = 0; i < starts.Count; i++)
        {
            list.Write(i == 0 ? "["u8 : ","u8);
            list.Write(utf8[starts[i]..(i + 1 < starts.Count ? starts[i + 1] : utf8.Length)]);
        }
        list.Write("\n]"u8);
        return list.WrittenMemory;
    }

    /// <summary>
    /// Counts the values before any is stored, and unescapes each text once so that later reads cannot throw.
    /// Returns where each text of a sequence starts.
    /// </summary>
    private static List<int> Check(
        NamedFile file,
        ReadOnlySpan<byte> utf8,
        long mostValues,
        CancellationToken cancellation
    )
    {
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions
            {
                AllowMultipleValues = true,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Limits.Depth,
            }
        );
        List<int> starts = [];
        for (var count = 0; reader.Read(); count++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader is { CurrentDepth: 0, TokenType: not (JsonTokenType.EndObject or JsonTokenType.EndArray) })
                starts.Add((int)reader.TokenStartIndex);
            if (count == mostValues)
                throw file.TooManyVertices("JSON values", mostValues);
            if (reader.ValueIsEscaped)
                reader.GetString();
        }
        return starts;
    }
}
