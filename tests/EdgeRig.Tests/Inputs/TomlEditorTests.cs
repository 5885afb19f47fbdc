using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;

namespace EdgeRig.Tests.Inputs;

public class TomlEditorTests
{
    [Theory]
    [InlineData("[a]\nb = \"1 mm\"  # why\nc = 2\n", "a.b", "2.5 um", "[a]\nb = \"2.5 um\"  # why\nc = 2\n")]
    [InlineData("[a]\nb = 1 # x\n\n[z]\ny = 1", "a.c", "15", "[a]\nb = 1 # x\nc = 15\n\n[z]\ny = 1\n")]
    [InlineData("[a]\n[z]\n", "a.c", "true", "[a]\nc = true\n[z]\n")]
    [InlineData("a = { b = 1 }\n", "a.b", "2", "a = { b = 2 }\n")]
    [InlineData("a = { b = 1 }\n", "a.c", "2", "a = { c = 2, b = 1 }\n")]
    [InlineData("a.b = 1\n", "a.c", "2", "a.c = 2\na.b = 1\n")]
    [InlineData("x = \"µ\"\n[a]\nb = 1\n", "title", "say \"hi\"", "title = \"say \\\"hi\\\"\"\nx = \"µ\"\n[a]\nb = 1\n")]
    [InlineData("[a.x]\nb = 1\n", "a.y.b", "007", "[a.x]\nb = 1\n\n[a.y]\nb = \"007\"\n")]
    [InlineData("", "a.b", "1", "[a]\nb = 1\n")]
    public void One_value_changes_and_the_rest_stays(string before, string key, string value, string after)
    {
        TextFile edited = TomlEditor.Set(new TextFile("x.toml", before), key, value);
        Assert.Equal(after, edited.Text);
        Assert.NotEmpty(TomlDocument.Parse(edited).Keys);
    }
}
