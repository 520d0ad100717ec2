//! The product as its users meet it: through the library's public interface and the command line.

mod command_line;
mod continuation;
mod criteria;
mod estimate;
mod gz;
mod montecarlo;
mod rare;
mod rules;
mod seakeeping;
mod simulate;
mod studies;
mod support;
