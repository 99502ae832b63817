use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// An empty folder in which `ooc` runs.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ooc"));
        command.args(args).current_dir(self.0.path());
        command
    }

    /// Runs to success, and returns standard output.
    #[track_caller]
    pub(crate) fn run(&self, args: &[&str]) -> String {
        let done = self.command(args).output().unwrap();
        assert!(done.status.success(), "{args:?}: {}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8(done.stdout).unwrap()
    }

    /// Runs to success, and returns standard error.
    #[track_caller]
    pub(crate) fn remarks(&self, args: &[&str]) -> String {
        let done = self.command(args).output().unwrap();
        let remarks = String::from_utf8_lossy(&done.stderr).into_owned();
        assert!(done.status.success(), "{args:?}: {remarks}");
        remarks
    }

    /// Checks for a refusal that gives `cause` and leaves no new file.
    #[track_caller]
    pub(crate) fn refuses(&self, args: &[&str], cause: &str) {
        self.refuses_command(&mut self.command(args), cause);
    }

    #[track_caller]
    pub(crate) fn refuses_command(&self, command: &mut Command, cause: &str) {
        let before = self.names();
        let done = command.output().unwrap();
        let message = String::from_utf8_lossy(&done.stderr);
        assert!(matches!(done.status.code(), Some(1 | 2)), "{command:?}: {}", done.status);
        assert!(message.contains(cause), "{command:?}: {message}");
        assert_eq!(self.names(), before);
    }
}

/// The plot, which shows the level too, and the report.
#[track_caller]
pub(crate) fn measured(file: &[u8], options: &[&str]) -> (Vec<u8>, String) {
    let folder = Folder::new();
    folder.write("in", file);
    let report = folder.run(&[&["spectrum", "in", "-o", "a.svg"], options].concat());
    (folder.read("a.svg"), report)
}

pub(crate) trait Stored {
    fn from_bytes(bytes: &[u8]) -> Self;
}

impl Stored for f32 {
    fn from_bytes(bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes.try_into().unwrap())
    }
}

impl Stored for f64 {
    fn from_bytes(bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes.try_into().unwrap())
    }
}

/// Reading what `ooc` wrote.
impl Folder {
    /// The shape and the values, with every byte of the header held to NumPy's format.
    /// The tests of the Python package open these files with NumPy itself.
    pub(crate) fn npy<T: Stored>(&self, name: &str) -> (Vec<u64>, Vec<T>) {
        let file = self.read(name);
        assert_eq!(&file[..8], b"\x93NUMPY\x01\x00");
        let (header, data) = file[10..].split_at(u16::from_le_bytes([file[8], file[9]]).into());
        assert_eq!((10 + header.len()) % 64, 0);
        let text =
            str::from_utf8(header).unwrap().strip_suffix('\n').unwrap().trim_end_matches(' ');
        let start =
            format!("{{'descr': '<f{}', 'fortran_order': False, 'shape': (", size_of::<T>());
        let sides = text.strip_prefix(&start).and_then(|rest| rest.strip_suffix(", ), }"));
        let shape: Vec<u64> =
            sides.expect(text).split(", ").map(|side| side.parse().unwrap()).collect();
        assert_eq!(data.len(), shape.iter().product::<u64>() as usize * size_of::<T>());
        (shape, data.chunks(size_of::<T>()).map(T::from_bytes).collect())
    }

    /// The header, and the bytes of all frames with any palette applied.
    pub(crate) fn png(&self, name: &str) -> (png::OutputInfo, Vec<u8>) {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(self.read(name)));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let frames = reader.info().animation_control.map_or(1, |control| control.num_frames);
        let length = reader.output_buffer_size().unwrap();
        let mut pixels = vec![0; length * frames as usize];
        let headers = pixels.chunks_mut(length).map(|frame| reader.next_frame(frame).unwrap());
        let header = headers.collect::<Vec<_>>().remove(0);
        reader.finish().unwrap();
        (header, pixels)
    }
}
