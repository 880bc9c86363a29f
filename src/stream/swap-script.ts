// Code that runs in the browser. It holds no less-than sign, so it is safe in any script element.

/** Drops comments and indentation. Every statement must therefore end in a semicolon or a brace. */
function compact(code: string): string {
  return code.replace(/\n\s*(?:\/\/.*)?/g, '');
}

/**
 * Moves the content of the template before the running script to where the fallback stands between
 * two markers, and leaves no trace of itself. `parent` names the element around the wait, if that
 * is a part of a table, or the `svg` or `math` that the content was wrapped in. Content that links
 * style sheets is moved once they have loaded or failed, or after five seconds.
 */
export const SWAP_FUNCTION: string =
  /* @__PURE__ */ compact(`function $caribou(page,id,parent,nonce){
  let d=document,own=d.currentScript,t=own.previousElementSibling,
    content=/svg|math/.test(parent)?t.content.firstChild:t.content,
    marker=test=>d.querySelector("[data-caribou"+test+"]"),
    // Later, since htmx may be inserting before a text node that this would merge away.
    tidy=node=>queueMicrotask(()=>node.normalize()),
    follows=(x,y)=>y.compareDocumentPosition(x)&4,
    isLate=s=>s.type=="module"||s.src&&s.defer,
    settled=e=>new Promise(done=>{for(let type of["load","error"])e.addEventListener(type,done)}),
    sheets=[...content.querySelectorAll("link[rel~=stylesheet i][href]:not([disabled],[rel~=alternate i])")].filter(applies),
    queue=page+"queue",z,state;
  tidy(own.parentNode);own.remove();t.remove();
  // Later swaps wait too, since they may stand in this one or count on its sheets.
  if(sheets[0]||self[queue]){
    let copies=sheets.map(e=>{let copy=d.importNode(e);copy.onload=copy.onerror=null;return copy}),
      mine=self[queue]=Promise.all([self[queue],...copies.map(e=>Promise.race([settled(e),new Promise(done=>setTimeout(done,5e3))]))]).then(()=>{
        if(self[queue]==mine)delete self[queue];
        // A link loads anew where it is inserted, and its copy applies until then.
        sheets.forEach((e,i)=>settled(e).then(()=>copies[i].remove()));
        swap();
        sheets.forEach((e,i)=>e.isConnected||copies[i].remove())
      });
    d.head.append(...copies)
  }else swap();

  function swap(){
    let a=marker("="+page+id),
      // If not, a library such as htmx has inserted the page, and could not see into the template.
      isParsing=d.readyState=="loading";
    z=marker("="+page+id+"-end");
    state=self[page]??={held:[],isParsing};
    if(a&&z){
      let range=new Range,all=new DocumentFragment;
      range.setStartBefore(a);range.setEndBefore(z);range.deleteContents();
      while(content.firstChild)all.append(content.firstChild);
      hold(all);
      let elements=[...all.children];
      elements.forEach(attachShadow);
      /^t/.test(parent)?[...all.childNodes].forEach(putInTable):z.before(all);
      let around=z.parentNode;
      z.remove();tidy(around);
      if(parent=="table")dropIfEmpty(around);
      if(!isParsing)for(let e of elements)e.isConnected&&self.htmx?.process(e);
      state.held.sort((x,y)=>follows(x[0],y[0])?1:-1)
    }
    if(isParsing)state.listener??=!d.addEventListener("DOMContentLoaded",()=>{state.isParsing=false;run()});
    run()
  }
  // Of other links, a browser may never say that they have loaded or failed.
  function applies(e){
    let href=e.getAttribute("href").trim();
    try{return href&&new URL(href,d.baseURI)&&e.relList&&/^(text.css|$)/i.test(e.type)&&matchMedia(e.media).matches}catch{}
  }
  // Inserted together, inline scripts would run before external ones. A comment keeps each place.
  function hold(root){
    for(let e of root.querySelectorAll("*")){
      let inner=e.shadowRoot??(e.parentNode==root&&e.shadowRootMode&&e.content);
      if(inner)hold(inner);
      if(e.localName!="script")continue;
      // A library may have given this script the nonce of the page that it is inserted into.
      if(nonce&&e.nonce==nonce)e.nonce=own.nonce;
      if(e.noModule||e.hasAttribute("async")&&(e.src||isLate(e))||!/^(module|(text|application).(x-)?(java|ecma)script)?$/i.test(e.getAttribute("type")?.trim()??""))continue;
      let place=new Comment;
      e.replaceWith(place);state.held.push([place,e])
    }
  }
  // A script waits for each fallback before it, whose content may hold one that it needs.
  function run(){
    let {held}=state,pending=marker("^="+page);
    for(let i=0;held[i]&&!state.isLoading;){
      let [place,s]=held[i],host=place;
      while(host.getRootNode().host)host=host.getRootNode().host;
      if(pending&&place.isConnected&&follows(host,pending))return;
      if(isLate(s)&&(state.isParsing||held.some(x=>!isLate(x[1])))){i++;continue}
      held.splice(i,1);i=0;
      if(isLate(s))s.async=false;
      else if(s.src&&place.isConnected){
        state.isLoading=true;
        for(let type of["load","error"])s.addEventListener(type,()=>queueMicrotask(()=>{state.isLoading=false;run()}))
      }
      place.replaceWith(s)
    }
    if(!pending&&!held[0]&&!state.isLoading)delete self[page]
  }
  // The parser could not give this root to its host, which had been sent already.
  function attachShadow(e){
    if(e.shadowRootMode&&!z.parentNode.shadowRoot)try{
      z.parentNode.attachShadow({mode:e.shadowRootMode,delegatesFocus:e.shadowRootDelegatesFocus,clonable:e.shadowRootClonable,serializable:e.shadowRootSerializable}).append(e.content);
      e.remove()
    }catch{}
  }
  // As a parser does: bare rows get a tbody, a section ends it, and the rest goes before the table.
  function putInTable(node){
    let name=node.localName,around=z.parentNode,body=d.createElement("tbody"),
      isSection=/^(caption|colgroup|t(body|head|foot))$/.test(name);
    if(name=="tr"&&around.localName=="table"){z.before(body);body.append(z)}
    else if(isSection&&parent=="table"&&around.localName=="tbody"){
      while(z.nextSibling)body.append(z.nextSibling);
      around.after(z,body);dropIfEmpty(around);dropIfEmpty(body)
    }
    let isStray=name?!isSection&&!/^(t[rdh]|col|script|style|template|form)$/.test(name)&&node.type!="hidden":node.nodeType==3&&node.data.trim(),
      next=isStray&&z.closest("table")||z;
    next.before(node);if(next!=z)tidy(next.parentNode)
  }
  function dropIfEmpty(e){
    if(e.localName=="tbody"&&!e.firstElementChild)e.replaceWith(...e.childNodes)
  }
}`);

/**
 * Gives markers to the text fallback that opens a page, which was sent between comments. Where a
 * parser has dropped those, it is the nearest such text before its anchor, which is sent whenever
 * the same text could come again, or else before this script.
 */
export const MARK_FUNCTION: string = /* @__PURE__ */ compact(`(id,text)=>{
  let d=document,anchor=d.querySelector("[data-caribou="+id+"-anchor]"),own=anchor??d.currentScript,walker=d.createTreeWalker(d,132),node,found,
    marker=name=>{let t=d.createElement("template");t.dataset.caribou=name;return t},
    comments=[];
  walker.currentNode=own;
  while(!comments[1]&&(node=walker.previousNode())){
    if(node.nodeType==8){if(node.data==id||node.data=="/"+id)comments.push(node)}
    else if(node.data.trimStart().startsWith(text.trimStart())&&node.parentNode.contains(own))found??=node
  }
  if(comments[0])found=comments[0].previousSibling;
  else if(found&&!anchor){
    let end=found.data.indexOf(text.trimStart())+text.trimStart().length;
    if(found.data[end])found.splitText(end)
  }
  found?.before(marker(id));found?.after(marker(id+"-end"));
  for(node of comments)node.remove();
  anchor?.remove()
}`);
