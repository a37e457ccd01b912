global using static EmgLab.Text;
