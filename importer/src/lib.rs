//! Turns files into records or named rejections.
