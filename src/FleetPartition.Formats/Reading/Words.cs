namespace FleetPartition.Formats.Reading;

/// <summary>Walks the words of a long text without making a string of each.</summary>
internal ref struct Words(ReadOnlySpan<char> text)
{
    private const string Blanks = " \t\r\n\u00A0";

    private ReadOnlySpan<char> rest = text;

    public ReadOnlySpan<char> Current { get; private set; }

    public readonly Words GetEnumerator() => this;

    public bool MoveNext()
    {
        rest = rest.TrimStart(Blanks);
        var end = rest.IndexOfAny(Blanks);
        var length = end >= 0 ? end : rest.Length;
        Current = rest[..length];
        rest = rest[length..];
        return length > 0;
    }
}
