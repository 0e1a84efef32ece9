-- Pandoc's filter for the prose of the PDF.

-- Typst would read the link text "1. Darwin's formula" as a numbered list.
function Str(element)
  if element.text:match("^%d+%.$") then
    return pandoc.RawInline("typst", element.text:sub(1, -2) .. "\\.")
  end
end

-- Raw HTML would be dropped from print without a word.
function RawInline(element)
  if element.format ~= "html" then return nil end
  if element.text:match("^<br%s*/?>$") then return pandoc.LineBreak() end
  error("HTML cannot be printed: " .. element.text)
end

function RawBlock(element)
  if element.format == "html" then error("HTML cannot be printed: " .. element.text) end
end

-- Let Typst size the columns by what they hold.
function Table(element)
  for index in ipairs(element.colspecs) do
    element.colspecs[index] = { pandoc.AlignLeft }
  end
  return element
end

-- A function of book.typ that is given one paragraph wants its text, and no paragraph break.
function Blocks(blocks)
  local joined = pandoc.Blocks({})
  local index = 1
  while index <= #blocks do
    local opening, inside, closing = blocks[index], blocks[index + 1], blocks[index + 2]
    if closing and opening.t == "RawBlock" and opening.text:match("%[%s*$")
      and inside.t == "Para" and closing.t == "RawBlock" and closing.text:match("^%]%s*$") then
      inside.content:insert(1, pandoc.RawInline("typst", (opening.text:gsub("%s+$", ""))))
      inside.content:insert(pandoc.RawInline("typst", "]"))
      joined:insert(inside)
      index = index + 3
    else
      joined:insert(opening)
      index = index + 1
    end
  end
  return joined
end
