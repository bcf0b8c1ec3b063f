//! Cuts a stream of JSON into its outermost objects without parsing them.

use std::io::BufRead;

const LARGEST_ITEM: usize = 64 << 20;

pub(super) struct Objects {
    pub reader: Box<dyn BufRead>,
}

impl Objects {
    pub fn next(&mut self, object: &mut Vec<u8>) -> Result<bool, String> {
        object.clear();
        let (mut depth, mut in_string, mut escaped) = (0_u32, false, false);
        loop {
            let chunk = self.reader.fill_buf().map_err(|error| error.to_string())?;
            if chunk.is_empty() {
                return if depth > 0 {
                    Err("the file ends in the middle of an item".into())
                } else {
                    Ok(false)
                };
            }
            let (mut start, mut end) = ((depth > 0).then_some(0), None);
            for (at, &byte) in chunk.iter().enumerate() {
                match byte {
                    _ if escaped => escaped = false,
                    b'\\' => escaped = in_string,
                    b'"' => in_string = !in_string,
                    b'{' if !in_string => (start, depth) = (start.or(Some(at)), depth + 1),
                    b'}' if !in_string && depth > 1 => depth -= 1,
                    b'}' if !in_string && depth == 1 => {
                        end = Some(at + 1);
                        break;
                    }
                    _ => {}
                }
            }
            let used = end.unwrap_or(chunk.len());
            object.extend_from_slice(&chunk[start.unwrap_or(used)..used]);
            self.reader.consume(used);
            if object.len() > LARGEST_ITEM {
                return Err(format!("an item is larger than {} MiB", LARGEST_ITEM >> 20));
            } else if end.is_some() {
                return Ok(true);
            }
        }
    }
}
