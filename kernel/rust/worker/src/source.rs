//! A cell's code as evcxr gets it.

pub struct Source {
    pub code: String,
    /// How many lines come before the one that is not the user's.
    lines_before: usize,
}

impl Source {
    /// Adds `statement` after evcxr's own commands, which must come first, and before all else.
    pub fn new(cell: &str, statement: &str) -> Self {
        let is_command = |line: &str| line.starts_with(':') && !line.starts_with("::");
        let is_aside = |line: &str| line.is_empty() || line.starts_with("//");
        let preamble = cell.lines().map(str::trim).take_while(|l| is_command(l) || is_aside(l));
        let commands = (1..).zip(preamble).filter(|(_, line)| is_command(line));
        let lines_before = commands.last().map_or(0, |(number, _)| number);
        let mut lines: Vec<&str> = cell.lines().collect();
        // evcxr takes an indented comment for code, and then looks for no more commands.
        lines[..lines_before].iter_mut().for_each(|line| *line = line.trim());
        lines.insert(lines_before, statement);
        Self { code: lines.join("\n"), lines_before }
    }

    /// The line that evcxr calls `number`, and its number in the cell. Both count from 1.
    pub fn line(&self, number: usize) -> Option<(usize, &str)> {
        let text = self.code.lines().nth(number.checked_sub(1)?)?;
        Some((number - usize::from(number > self.lines_before), text))
    }
}
