//! Whatever goes wrong, earlier output stays as it was and no draft is left.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::samples::npy;
use crate::support::Folder;

/// Runs `ooc` under a shell's `ulimit`.
fn limited(folder: &Folder, limit: &str, args: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit} && exec \"$0\" {args}"), env!("CARGO_BIN_EXE_ooc")]);
    shell.current_dir(folder.path("")).env("RAYON_NUM_THREADS", "2");
    shell
}

#[test]
fn an_unwritable_destination_is_named() {
    let folder = Folder::new();
    fs::create_dir(folder.path("folder.png")).unwrap();
    symlink("loop.png", folder.path("loop.png")).unwrap();
    for name in ["absent/a.png", "folder.png", "loop.png"] {
        folder.refuses(&["render", "perlin", "-o", name], &format!("cannot write {name}"));
    }
}

#[test]
fn a_write_that_fails_midway_leaves_the_earlier_file() {
    let folder = Folder::new();
    for name in ["a.png", "a.npy", "a.csv"] {
        folder.write(name, "earlier");
        let mut command = limited(&folder, "-f 8", &format!("render smoke -o {name}"));
        folder.refuses_command(&mut command, "File too large");
        assert_eq!(folder.read(name), b"earlier");
    }
    let fails_late = "function(seed, x) return x < 200 and x or nil end";
    folder.refuses(&["render", fails_late, "--size", "30000", "-o", "a.npy"], "must return");
    assert_eq!(folder.read("a.npy"), b"earlier");
}

#[cfg(target_os = "linux")]
#[test]
fn lack_of_memory_is_an_error() {
    let folder = Folder::new();
    let mut command = limited(&folder, "-v 500000", "turbulence --size 16000x16000 -o a.npy");
    folder.refuses_command(&mut command, "not enough memory");
}

#[test]
fn replacing_keeps_links_and_permissions() {
    let folder = Folder::new();
    folder.write("real.csv", "earlier");
    fs::set_permissions(folder.path("real.csv"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", folder.path("link.csv")).unwrap();
    folder.run(&["render", "function() return 2 end", "--size", "1", "-o", "link.csv"]);
    assert_eq!(folder.read("real.csv"), b"2.0\n");
    assert_eq!(fs::metadata(folder.path("real.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_an_error() {
    let folder = Folder::new();
    folder.run(&["render", "smoke", "--size", "999", "-o", "a.npy"]);
    let mut command = folder.command(&["spectrum", "a.npy", "-o", "a.svg"]);
    // Another test's child may hold the reading end between its fork and its exec.
    let (_, mut writer) = std::io::pipe().unwrap();
    while std::io::Write::write(&mut writer, b"?").is_ok() {}
    folder.refuses_command(command.stdout(writer), "Broken pipe");
}

/// Starts an endless render, once the shell has run `prelude`, and waits for its draft.
fn endless(folder: &Folder, prelude: &str) -> Child {
    folder.write("a.npy", "earlier");
    let render = "render 'perlin:fbm{octaves=32}:fbm{octaves=32}' --size 9999x9999 -o a.npy";
    let mut command = limited(folder, &format!("-c 0 {prelude}"), render);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while folder.names().len() < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// The signals that this test's own parent has it ignore, which `ooc` would inherit.
fn is_ignored_here(number: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.map_or(number == 1, |mask| {
        u64::from_str_radix(mask.trim(), 16).unwrap() >> (number - 1) & 1 == 1
    })
}

#[test]
fn a_signal_removes_the_draft() {
    let signals = [("HUP", 1), ("INT", 2), ("QUIT", 3), ("ALRM", 14), ("TERM", 15)];
    for (signal, number) in signals.into_iter().filter(|&(_, number)| !is_ignored_here(number)) {
        let folder = Folder::new();
        let mut child = endless(&folder, "");
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.names(), ["a.npy"]);
        assert_eq!(folder.read("a.npy"), b"earlier");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let folder = Folder::new();
    let mut child = endless(&folder, "&& trap '' HUP INT QUIT TERM");
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    ["HUP", "INT", "QUIT", "TERM", "ALRM"].iter().for_each(|signal| send(signal, &child));
    assert_eq!(child.wait().unwrap().signal(), Some(14));
    assert_eq!(u64::from_str_radix(mask.trim(), 16).unwrap() & 0x4007, 0x4007);
}

#[test]
fn replacing_keeps_hard_links_and_the_owner() {
    let folder = Folder::new();
    let write =
        |size| folder.run(&["render", "function() return 2 end", "--size", size, "-o", "a.csv"]);
    folder.write("a.csv", "earlier");
    // Only root may give a file away. Anyone else checks that it stays their own.
    let _ = chown(folder.path("a.csv"), Some(4321), Some(8765));
    let owner = || fs::metadata(folder.path("a.csv")).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    write("2");
    assert_eq!(owner(), before);

    fs::hard_link(folder.path("a.csv"), folder.path("b.csv")).unwrap();
    for (size, lines) in [("5", 5), ("1", 1)] {
        write(size);
        assert_eq!(folder.read("b.csv"), b"2.0\n".repeat(lines));
    }
    folder
        .refuses_command(&mut limited(&folder, "-f 8", "render smoke -o a.csv"), "File too large");
    assert_eq!((folder.read("b.csv"), owner()), (b"2.0\n".to_vec(), before));
}

#[cfg(target_os = "linux")]
#[test]
fn spectrum_takes_eight_bytes_a_value() {
    // Just over a power of two, where doubling would take 67 MB.
    const COUNT: usize = (1 << 22) + 9;
    let (folder, levels) = (Folder::new(), (0..COUNT).map(|at| (at * at % 251) as u8));
    folder.write("a.npy", npy("|u1", "False", &format!("({COUNT},)"), &levels.collect::<Vec<_>>()));
    let done = limited(&folder, "-d 45000", "spectrum a.npy --segment 1024").output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
}

/// `main.rs` refuses to compile otherwise, but only a release build would find that out.
#[test]
fn no_profile_aborts_on_a_panic() {
    let lines = include_str!("../../../../Cargo.toml").lines();
    assert_eq!(
        lines.filter(|line| line.starts_with("panic")).find(|it| it.contains("abort")),
        None
    );
}
