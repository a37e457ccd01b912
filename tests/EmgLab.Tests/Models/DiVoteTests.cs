namespace EmgLab.Tests;

public class DiVoteTests
{
    [Fact]
    public void DiVote_averages_by_recording_then_by_group_and_fills_a_missing_group()
    {
        // One subject: three windows of the first recording, and one of each of the other two.
        var windows = Noise(subjectsPerClass: 1, recordings: 3)
            .Where(r => r.Diagnosis == Diagnosis.Normal)
            .Windows(1)
            .Where(w => w.Start == 0 || w.Recording.Name.EndsWith('0'));
        double[][] scores =
        [
            [1, 0, 0],
            [1, 0, 0],
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        var vote = new DiVote(Neighbours());
        double[] even = [1 / 3.0, 1 / 3.0, 1 / 3.0];
        Close(even, vote.SubjectScores(windows, scores, null)["normal0"]);

        double[] distal = [0, 1, 0];
        double[] proximal = [0.5, 0, 0.5];
        var byGroup = vote.SubjectScores(windows, scores, ["distal", "proximal", "axial"]);
        Close([.. distal, .. proximal, .. even], byGroup["normal0"]);
    }

    [Fact]
    public void DiVote_says_when_there_is_one_group()
    {
        var listener = new Listener();
        var result = listener.While(() =>
            Experiment.Run(Noise(recordings: 1).Windows(1), new DiVote(Neighbours()), Split.BySubject(2))
        );
        Assert.Contains("only one muscle group", Assert.Single(listener.Heard));
        Assert.Equal(Rows(result.OtherReadings[0]), Rows(result.OtherReadings[1]));
    }
}
