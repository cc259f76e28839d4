using System.Text;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Tests;

public sealed class CodePageTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1252, "Début de crise")]
    [InlineData(1252, "agité")]
    [InlineData(1252, "Übelkeit, Füße")]
    [InlineData(1252, "convulsão")]
    [InlineData(1252, "50 µV, A’1")]
    [InlineData(1252, "50 µV")]
    [InlineData(1252, "L’HIP, 38 °C")]
    [InlineData(1252, "ÉLECTRODE")]
    [InlineData(1252, "päättyy")]
    [InlineData(1250, "Początek napadu")]
    [InlineData(1250, "ból głowy")]
    [InlineData(1250, "Začátek záchvatu")]
    [InlineData(1250, "křeče")]
    [InlineData(1254, "Nöbet başlangıcı")]
    [InlineData(1254, "ağrı")]
    [InlineData(1251, "Начало приступа")]
    [InlineData(1251, "Встал с кровати")]
    [InlineData(1253, "Έναρξη κρίσης")]
    [InlineData(932, "発作開始")]
    [InlineData(932, "てんかん")]
    [InlineData(932, "食事中")]
    [InlineData(936, "发作开始")]
    [InlineData(936, "癫痫发作")]
    [InlineData(936, "A1起始")]
    [InlineData(936, "吃饭")]
    [InlineData(950, "發作開始")]
    [InlineData(949, "발작 시작")]
    public void One_short_note_shows_its_code_page(int page, string text)
    {
        using var file = RecordingFile.Open(NihonKohden(Text.CodePage(page).GetBytes(text)));
        Assert.Equal(text, Assert.Single(file.Info.Annotations).Text);
        Assert.Equal(page != 1252, file.Warnings.Any(warning => warning.Contains($"code page {page}")));
    }

    [Fact]
    public void A_note_that_is_cut_inside_a_character_keeps_the_rest()
    {
        using (var utf8 = RecordingFile.Open(NihonKohden(Encoding.UTF8.GetBytes("发作开始于左侧")[..20])))
            Assert.Equal("发作开始于左", utf8.Info.Annotations[0].Text);
        using var gbk = RecordingFile.Open(NihonKohden(Text.CodePage(936).GetBytes("A发作开始于左侧海马头部")[..20]));
        Assert.Equal("A发作开始于左侧海马", gbk.Info.Annotations[0].Text);
    }

    [Fact]
    public void The_patients_name_is_taken_out_in_its_own_code_page()
    {
        var path = NihonKohden(Text.CodePage(936).GetBytes("王小明发作"));
        File.WriteAllBytes(
            folder["1100.pnt"],
            [.. new byte[1582], .. Text.CodePage(936).GetBytes("王小明"), .. new byte[99]]
        );
        using var file = RecordingFile.Open(path);
        Assert.Equal("[patient]发作", file.Info.Annotations[0].Text);
    }

    [Theory]
    [InlineData("a.edf", "a.edf", "note")]
    [InlineData("a.vhdr", "a.vmrk", "note")]
    [InlineData("a.trc", "a.trc", "wakes")]
    public void A_stated_code_page_is_believed_in_every_format(string name, string holder, string word)
    {
        VendorFiles.Write(folder[name]);
        var bytes = File.ReadAllBytes(folder[holder]);
        Text.CodePage(1255).GetBytes("התקף").CopyTo(bytes, bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(word)));
        File.WriteAllBytes(folder[holder], bytes);
        using var file = RecordingFile.Open(folder[name], new ReadOptions { CodePage = 1255 });
        Assert.Contains("התקף", file.Info.Annotations[^1].Text);
        Assert.Empty(file.Warnings);
    }

    private string NihonKohden(byte[] note)
    {
        VendorFiles.Write(folder["1100.eeg"]);
        var log = File.ReadAllBytes(folder["1100.LOG"]);
        log.AsSpan(1044, 20).Clear();
        note.CopyTo(log, 1044);
        File.WriteAllBytes(folder["1100.LOG"], log);
        return folder["1100.eeg"];
    }
}
