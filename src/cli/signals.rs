//! Turns Ctrl-C, a termination signal and a hang-up into an orderly stop.
//!
//! The first of them cancels the run, which then writes its partial result and its checkpoint.
//! Programs often repeat their signals: `timeout` sends one to the process and one to its group.
//! So only a person who presses Ctrl-C again may cut the writing short.

use crate::outcome::{EXIT_FAILURE, tell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A Ctrl-C that follows the first request to stop within this time is taken for its echo.
const ECHO_TIME: Duration = Duration::from_millis(500);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Request {
    CtrlC,
    /// A termination signal or a hang-up.
    #[cfg_attr(not(unix), allow(dead_code))]
    Termination,
}

#[derive(Debug, PartialEq)]
enum Response {
    Cancel,
    Ignore,
    ExitAtOnce,
}

/// Decides on each request to stop, in the light of the earlier ones.
#[derive(Default)]
struct Requests {
    first_at: Option<Instant>,
}

impl Requests {
    fn respond(&mut self, request: Request, now: Instant) -> Response {
        let Some(first_at) = self.first_at else {
            self.first_at = Some(now);
            return Response::Cancel;
        };
        if request == Request::CtrlC && now - first_at > ECHO_TIME {
            Response::ExitAtOnce
        } else {
            Response::Ignore
        }
    }
}

/// Returns the flag that a request to stop raises.
pub fn cancel_flag() -> Arc<AtomicBool> {
    let cancel = Arc::new(AtomicBool::new(false));
    let flag = cancel.clone();
    let mut requests = Requests::default();
    listen(
        move |request| match requests.respond(request, Instant::now()) {
            Response::Cancel => {
                flag.store(true, Ordering::Relaxed);
                tell(
                    "note",
                    "stopping with the results so far. Ctrl-C again stops at once",
                );
            }
            Response::Ignore => {}
            Response::ExitAtOnce => std::process::exit(EXIT_FAILURE.into()),
        },
    );
    cancel
}

/// Calls `handle` on a thread of its own for each request. If the system refuses that, the run
/// goes on, and a signal ends it in the usual way.
#[cfg(unix)]
fn listen(mut handle: impl FnMut(Request) + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let mut wanted = vec![SIGINT, SIGTERM];
    // `nohup` starts a program with hang-ups ignored, and a handler would undo that.
    if !hang_up::is_ignored() {
        wanted.push(SIGHUP);
    }
    // The handlers are installed by the thread that serves them, so there are none without it.
    let (ready, wait_until_ready) = std::sync::mpsc::channel::<()>();
    _ = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else {
            return;
        };
        drop(ready);
        for signal in signals.forever() {
            handle(match signal {
                SIGINT => Request::CtrlC,
                _ => Request::Termination,
            });
        }
    });
    _ = wait_until_ready.recv();
}

#[cfg(not(unix))]
fn listen(mut handle: impl FnMut(Request) + Send + 'static) {
    _ = ctrlc::set_handler(move || handle(Request::CtrlC));
}

/// Finds out whether hang-ups are ignored. The direct way, `sigaction`, would take unsafe code.
#[cfg(unix)]
mod hang_up {
    use signal_hook::consts::SIGHUP;
    use std::process::{Command, Stdio};

    pub fn is_ignored() -> bool {
        is_ignored_by_status().unwrap_or_else(is_survived_by_a_child)
    }

    /// Linux lists the ignored signals as a hexadecimal mask, in which bit 0 stands for signal 1.
    fn is_ignored_by_status() -> Option<bool> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let digits = status
            .lines()
            .find_map(|line| line.strip_prefix("SigIgn:"))?;
        let mask = u128::from_str_radix(digits.trim(), 16).ok()?;
        Some(mask & (1 << (SIGHUP - 1)) != 0)
    }

    /// A child inherits ignored signals, so a shell that sends itself a hang-up lives on only if
    /// this process ignores them. This serves macOS and the other systems without that list.
    fn is_survived_by_a_child() -> bool {
        Command::new("/bin/sh")
            .args(["-c", "kill -s HUP $$"])
            .stdin(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|status| status.success())
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn both_ways_agree() {
        assert_eq!(is_ignored_by_status(), Some(is_survived_by_a_child()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_later_ctrl_c_stops_at_once() {
        let start = Instant::now();
        let soon = start + Duration::from_millis(5);
        let later = start + Duration::from_secs(1);
        for first in [Request::CtrlC, Request::Termination] {
            let mut requests = Requests::default();
            assert_eq!(requests.respond(first, start), Response::Cancel);
            assert_eq!(
                requests.respond(Request::Termination, soon),
                Response::Ignore
            );
            assert_eq!(requests.respond(Request::CtrlC, soon), Response::Ignore);
            assert_eq!(
                requests.respond(Request::Termination, later),
                Response::Ignore
            );
            assert_eq!(
                requests.respond(Request::CtrlC, later),
                Response::ExitAtOnce
            );
        }
    }
}
